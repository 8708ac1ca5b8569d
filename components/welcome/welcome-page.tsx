"use client";

import { Page } from "@/components/ui/page";
import { WaysIn } from "./ways-in";

export const GET_STARTED = { label: "Get started", href: "/welcome" };

export function WelcomePage() {
  return (
    <Page title={GET_STARTED.label}>
      <WaysIn />
    </Page>
  );
}

"use client";

import { Page } from "@/components/ui/page";
import { RetentionCard } from "./retention-card";
import { TimeZoneCard } from "./time-zone-card";

export function SettingsPage() {
  return (
    <Page title="Settings">
      <div className="flex max-w-3xl flex-col gap-3.5">
        <TimeZoneCard />
        <RetentionCard />
      </div>
    </Page>
  );
}

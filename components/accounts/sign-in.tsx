"use client";

import Link from "next/link";
import { unwrap } from "@/components/api/client";
import { useUrlState } from "@/components/ui/use-url-state";
import { CredentialsForm, Doorway } from "./credentials-form";
import { leaveFor } from "./leave";
import { openApi, useSetUpNeeded } from "./requests";
import { SetUpLinkNeeded } from "./set-up";

export function SignIn() {
  const [next] = useUrlState("next", "/");
  const setUpNeeded = useSetUpNeeded();
  if (setUpNeeded) return <SetUpLinkNeeded />;
  return (
    <Doorway title="Sign in" text="Welcome back.">
      <CredentialsForm
        submitLabel="Sign in"
        onSubmit={(credentials) => unwrap(openApi["sign-in"].$post({ json: credentials })).then(() => leaveFor(next))}
      />
      <Link href="/forgot-password" className="link self-center">
        Forgot your password?
      </Link>
    </Doorway>
  );
}

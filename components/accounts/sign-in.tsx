"use client";

import { useQuery } from "@tanstack/react-query";
import { useUrlState } from "@/components/ui/use-url-state";
import { CredentialsForm, Doorway } from "./credentials-form";
import { leaveFor } from "./leave";
import { post, readSetUp } from "./requests";
import { SetUpLinkNeeded } from "./set-up";

export function SignIn() {
  const [next] = useUrlState("next", "/");
  const setUp = useQuery({ queryKey: ["setup"], queryFn: readSetUp });
  if (setUp.data?.needed) return <SetUpLinkNeeded />;
  return (
    <Doorway title="Sign in" text="Welcome back.">
      <CredentialsForm
        submitLabel="Sign in"
        onSubmit={(credentials) => post("sign-in", credentials).then(() => leaveFor(next))}
      />
    </Doorway>
  );
}

"use client";

import { unwrap } from "@/components/api/client";
import { ButtonLink } from "@/components/ui/button";
import { useUrlState } from "@/components/ui/use-url-state";
import { CredentialsForm, Doorway } from "./credentials-form";
import { leaveFor } from "./leave";
import { openApi, useSetUpNeeded } from "./requests";

export function SetUpLinkNeeded() {
  return (
    <Doorway
      title="Portrait is almost ready"
      text="To create the first account, open the set-up link shown in the terminal where Portrait was started."
    />
  );
}

export function SetUp() {
  const [token] = useUrlState("token");
  const setUpNeeded = useSetUpNeeded();
  if (setUpNeeded === false) {
    return (
      <Doorway title="Portrait is already set up" text="The set-up link works only once.">
        <ButtonLink href="/sign-in" variant="primary">
          Sign in
        </ButtonLink>
      </Doorway>
    );
  }
  if (!token) return <SetUpLinkNeeded />;
  return (
    <Doorway title="Welcome to Portrait" text="Create the administrator’s account to begin.">
      <CredentialsForm
        isNew
        submitLabel="Create account"
        onSubmit={(credentials) =>
          unwrap(openApi.setup.$post({ json: { token, ...credentials } })).then(() => leaveFor("/"))
        }
      />
    </Doorway>
  );
}

"use client";

import { useQuery } from "@tanstack/react-query";
import { unwrap } from "@/components/api/client";
import { useUrlState } from "@/components/ui/use-url-state";
import { CredentialsForm, Doorway } from "./credentials-form";
import { DeadLink } from "./dead-link";
import { leaveFor } from "./leave";
import { openApi } from "./requests";

const resetApi = openApi["reset-password"];

export function ResetPassword() {
  const [token] = useUrlState("token");
  const { data, error } = useQuery({
    queryKey: ["reset-link", token],
    queryFn: () => unwrap(resetApi.$get({ query: { token } })),
    staleTime: "static",
  });
  if (!data) return error && <DeadLink error={error} advice="You can ask for a new one when you sign in." />;
  return (
    <Doorway title="Choose a new password" text="This signs you out everywhere else.">
      <CredentialsForm
        isNew
        isNameFixed
        username={data.username}
        submitLabel="Save password"
        onSubmit={({ password }) => unwrap(resetApi.$post({ json: { token, password } })).then(() => leaveFor("/"))}
      />
    </Doorway>
  );
}

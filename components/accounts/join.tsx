"use client";

import { useQuery } from "@tanstack/react-query";
import { unwrap } from "@/components/api/client";
import { useUrlState } from "@/components/ui/use-url-state";
import { CredentialsForm, Doorway } from "./credentials-form";
import { DeadLink } from "./dead-link";
import { leaveFor } from "./leave";
import { openApi } from "./requests";

export function Join() {
  const [token] = useUrlState("token");
  const { data, error } = useQuery({
    queryKey: ["invitation", token],
    queryFn: () => unwrap(openApi.join.$get({ query: { token } })),
    staleTime: "static",
  });
  if (!data) return error && <DeadLink error={error} advice="Ask an administrator for a new invitation." />;
  return (
    <Doorway
      title="Join the team"
      text={`${data.invitedBy} invited you as ${data.role === "administrator" ? "an" : "a"} ${data.role}. Choose how you will sign in.`}
    >
      <CredentialsForm
        isNew
        username={data.email?.split("@")[0]}
        submitLabel="Create account"
        onSubmit={(credentials) =>
          unwrap(openApi.join.$post({ json: { token, ...credentials } })).then(() => leaveFor("/"))
        }
      />
    </Doorway>
  );
}

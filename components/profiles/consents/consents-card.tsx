import { useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { Plus, ShieldCheck } from "lucide-react";
import { useState } from "react";
import { byId, unwrap } from "@/components/api/client";
import { useNames } from "@/components/properties/use-names";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { useDates } from "@/components/ui/dates";
import { EmptyState, Loaded } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import { consentKey } from "@/lib/model/profile";
import { audienceOf } from "../changes/change-people";
import { type PersonDetail, profileApi } from "../queries";
import { CONSENT_WORDS, ConsentBadge } from "./consent-badge";
import { ConsentDialog, type ConsentSubject } from "./consent-dialog";

type Profile = PersonDetail["profile"];
type Change = InferResponseType<typeof profileApi.consents.$get>[number];

/** A withdrawn consent has left the profile, and one saved long ago may have no history. Both are listed. */
function consentsOf(profile: Profile, history: Change[]) {
  const held = new Map(Object.values(profile.consents).map((consent) => [consentKey(consent), consent]));
  const subjects = new Map<string, ConsentSubject>([
    ...history.map((change) => [consentKey(change), change] as const),
    ...held,
  ]);
  return [...subjects].map(([key, subject]) => ({
    key,
    subject,
    now: held.get(key) ?? { status: "REVOKED" as const },
    changes: history.filter((change) => consentKey(change) === key),
  }));
}

function History({ changes }: { changes: Change[] }) {
  const dates = useDates();
  return (
    <ol className="mt-2 ml-1 flex flex-col gap-1.5 border-l pl-3 text-xs empty:hidden">
      {changes.map(({ id, status, revokeDate, at }) => (
        <li key={id}>
          {CONSENT_WORDS[status]}
          {status === "GRANTED" && revokeDate && ` until ${dates.date(revokeDate)}`}
          <Time value={at} format="dateTime" className="ml-2 text-muted" />
        </li>
      ))}
    </ol>
  );
}

export function ConsentsCard({ profile }: { profile: Profile }) {
  const names = useNames();
  const [dialog, setDialog] = useState<{ subject?: ConsentSubject }>();
  const query = useQuery({
    queryKey: ["profile", profile.itemId, "consents"],
    queryFn: () => unwrap(profileApi.consents.$get(byId(profile.itemId))),
  });
  const add = (
    <Button needs="profiles:write" size="sm" variant="link" icon={Plus} onClick={() => setDialog({})}>
      Record a consent
    </Button>
  );
  return (
    <Card flush title="Consents" actions={add}>
      <Loaded query={query}>
        {(history) => {
          const consents = consentsOf(profile, history);
          if (consents.length === 0) {
            return (
              <EmptyState icon={ShieldCheck} tone="green" title="No consents">
                What this person agrees to or refuses is kept here, with every change.
              </EmptyState>
            );
          }
          return consents.map(({ key, subject, now, changes }) => (
            <div key={key} className="border-b px-3.5 py-3 last:border-0">
              <div className="flex flex-wrap items-center gap-2">
                <h3 className="font-medium">{names.consent(subject.typeIdentifier)}</h3>
                <span className="text-muted">{subject.scope}</span>
                <ConsentBadge consent={now} />
                <Button
                  needs="profiles:write"
                  size="sm"
                  className="ml-auto"
                  aria-label={`Change ${names.consent(subject.typeIdentifier)}`}
                  onClick={() => setDialog({ subject })}
                >
                  Change
                </Button>
              </div>
              <History changes={changes} />
            </div>
          ));
        }}
      </Loaded>
      {dialog && (
        <ConsentDialog audience={audienceOf(profile)} subject={dialog.subject} onClose={() => setDialog(undefined)} />
      )}
    </Card>
  );
}

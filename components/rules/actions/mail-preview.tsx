import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import type { Person } from "@/components/profiles/identity";
import { PersonChoice } from "@/components/profiles/person-choice";
import { Facts } from "@/components/ui/card";
import { PanelSection } from "@/components/ui/page";
import { Notice, Skeleton } from "@/components/ui/states";
import type { Rule } from "@/lib/model/definitions";
import type { MailMessage } from "@/lib/model/delivery";
import { useSettledRule } from "../queries";

export function MailView({ mail: { from, to, cc, bcc, subject, html } }: { mail: MailMessage }) {
  const headers = Object.entries({ From: from, To: to, Cc: cc, Bcc: bcc, Subject: subject }).filter(([, text]) => text);
  return (
    <div className="overflow-clip rounded-lg border">
      <div className="border-b bg-canvas p-3 text-xs">
        <Facts facts={headers} />
      </div>
      {/* Mail programs show a message on white, whatever the app's theme. */}
      <iframe
        title="The message"
        sandbox=""
        srcDoc={`<style>body{font:14px/1.5 sans-serif;margin:12px}</style>${html}`}
        className="scheme-light block h-48 w-full bg-[white]"
      />
      {/<img\b/i.test(html) && (
        <p className="border-t p-2 text-muted text-xs">Pictures from other sites are not loaded here.</p>
      )}
    </div>
  );
}

export function MailPreview({ draft, index, isReady }: { draft: Rule; index: number; isReady: boolean }) {
  const [person, setPerson] = useState<Person>();
  const { rule, isSettled } = useSettledRule(draft);
  const json = { rule, index, profileId: person?.itemId };
  const { data, error } = useQuery({
    queryKey: ["rules", "mail", json],
    queryFn: ({ signal }) => unwrap(api.rules["mail-preview"].$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
    enabled: isReady && isSettled,
  });
  return (
    <PanelSection
      title="Preview"
      action={<PersonChoice person={person} nobody="A made-up person" onChange={setPerson} />}
    >
      {!isReady && <p className="text-muted text-xs">The mail appears here once it has a subject and a message.</p>}
      {isReady && error && <Notice tone="warning">{error.message}</Notice>}
      {isReady && !error && (data ? <MailView mail={data} /> : <Skeleton className="h-64" />)}
    </PanelSection>
  );
}

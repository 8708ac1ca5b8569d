import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { RotateCw } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { contentOf } from "@/components/definitions/use-editor";
import { Button } from "@/components/ui/button";
import { formatNumber, plural } from "@/components/ui/format";
import { PanelSection } from "@/components/ui/page";
import { Select } from "@/components/ui/select";
import { Notice } from "@/components/ui/states";
import { useDebounced } from "@/components/ui/use-debounced";
import { nameOfEventType } from "@/lib/conditions/vocabulary";
import type { Campaign, Goal } from "@/lib/model/definitions";
import type { Rehearsal } from "@/lib/services/goals/rehearsal";
import { formatRate, Headline } from "./figures";
import { Funnel } from "./funnel";
import { RECENT_DAYS } from "./period";

const KINDS = {
  goal: { route: api.goals.rehearsal, headline: "Would have converted" },
  campaign: { route: api.campaigns.rehearsal, headline: "Would have entered" },
};

/** Leaves out what cannot change the outcome, so that typing a name or a cost asks for nothing. */
function essenceOf(draft: Goal | Campaign): string {
  const { metadata: _metadata, cost: _cost, currency: _currency, primaryGoal: _goal, ...fields } = contentOf(draft);
  return JSON.stringify({ ...fields, metadata: { id: draft.itemId, scope: draft.metadata.scope } });
}

function useRehearsal(draft: Goal | Campaign, days: number, isReady: boolean) {
  const essence = isReady ? essenceOf(draft) : undefined;
  const settled = useDebounced(essence, 300);
  const query = useQuery<Rehearsal>({
    queryKey: ["rehearsal", settled, days],
    queryFn: ({ signal }) =>
      unwrap(
        KINDS[draft.itemType].route.$post({ json: { draft: JSON.parse(settled ?? ""), days } }, { init: { signal } }),
      ),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    enabled: settled !== undefined,
  });
  return {
    data: isReady && !query.error ? query.data : undefined,
    error: isReady ? query.error : null,
    isStale: settled !== essence || query.isPlaceholderData,
    retry: () => query.refetch(),
  };
}

function captionOf({ funnel, sessions, conversions }: Rehearsal): string {
  if (funnel[0]?.sessions === 0) return "There were no sessions in this period";
  if (sessions === 0) return "No session would have had the chance";
  return `${formatNumber(conversions)} of ${plural(sessions, "session")}`;
}

function Caveats({ rehearsal: { funnel, isPartial, ignoresDates, endedEarlier, unstored } }: { rehearsal: Rehearsal }) {
  return (
    <>
      {unstored.length > 0 && (
        <Notice tone="warning">
          “{unstored.map(nameOfEventType).join("” and “")}” is not stored, so past sessions cannot show it. It will
          count once this is saved.
        </Notice>
      )}
      {isPartial && <Notice>These are the newest {formatNumber(funnel[0]?.sessions ?? 0)} sessions.</Notice>}
      {endedEarlier && <Notice>The campaign ended before this period, so no session could enter it.</Notice>}
      {ignoresDates && <Notice>The campaign has not started yet, so it is tried without its dates.</Notice>}
    </>
  );
}

interface RehearsalPanelProps {
  draft: Goal | Campaign;
  /** What the draft needs before it can be tried. */
  needs?: string;
}

/** What a draft goal or campaign would have counted on past sessions. */
export function RehearsalPanel({ draft, needs }: RehearsalPanelProps) {
  const [days, setDays] = useState("30");
  const { data, error, isStale, retry } = useRehearsal(draft, Number(days), !needs);
  const waiting = needs ?? (error ? "Not tried" : "Trying…");
  return (
    <>
      <PanelSection
        title="On past sessions"
        action={<Select variant="soft" aria-label="Period" value={days} onChange={setDays} options={RECENT_DAYS} />}
      >
        <Headline label={KINDS[draft.itemType].headline} value={data && formatRate(data.rate)} isStale={isStale}>
          {data ? captionOf(data) : waiting}
        </Headline>
        {error && (
          <>
            <Notice tone="danger">This could not be tried. {error.message}</Notice>
            <Button size="sm" icon={RotateCw} className="self-start" onClick={retry}>
              Try again
            </Button>
          </>
        )}
      </PanelSection>
      {data && (
        <PanelSection>
          <Funnel steps={data.funnel} />
          <Caveats rehearsal={data} />
        </PanelSection>
      )}
      <p className="px-5 py-4 text-muted text-xs">
        Trying changes nothing, and takes profiles as they are now. The report counts what happens after you save.
      </p>
    </>
  );
}

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { RotateCw } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { Headline } from "@/components/conversions/figures";
import type { Editor } from "@/components/definitions/use-editor";
import { PersonLink } from "@/components/profiles/person-link";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Chart } from "@/components/ui/chart";
import { formatNumber, plural } from "@/components/ui/format";
import { PanelSection } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Scoring } from "@/lib/model/definitions";
import type { Bin } from "@/lib/services/scoring/histogram";
import type { ScorePreview } from "@/lib/services/scoring/scores";
import { faultInPoints } from "./points";

function useScorePreview({ itemId, elements }: Scoring) {
  const settled = useDebounced(elements, 300);
  const json = { planId: itemId || undefined, elements: settled.filter(({ value }) => !faultInPoints(value)) };
  const isWanted = settled.length > 0 || itemId !== "";
  const query = useQuery<ScorePreview>({
    queryKey: ["preview", "scores", json],
    queryFn: ({ signal }) => unwrap(api.scoring.preview.$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    enabled: isWanted,
  });
  return {
    data: isWanted && !query.error ? query.data : undefined,
    error: query.error,
    isStale: settled !== elements || (isWanted && query.isPlaceholderData),
    retry: () => query.refetch(),
  };
}

const nameOfBin = ({ from, to }: Bin) =>
  from === to ? formatNumber(from) : `${formatNumber(from)} to ${formatNumber(to)}`;

function Histogram({ bins, isCompared }: { bins: Bin[]; isCompared: boolean }) {
  const spoken = bins.map((bin) => `${nameOfBin(bin)}: ${bin.draft}${isCompared ? `, saved ${bin.saved}` : ""}`);
  return (
    <Chart
      sideBySide
      baseline
      label={`People by score. ${spoken.join("; ")}`}
      series={isCompared ? ["Draft", "Saved"] : ["People"]}
      points={bins.map((bin) => ({ label: nameOfBin(bin), values: [bin.draft, bin.saved] }))}
    />
  );
}

function captionOf({ people, average }: ScorePreview): string {
  return average === null
    ? "There are no profiles yet"
    : `of ${plural(people, "profile")} · average ${formatNumber(average)}`;
}

/** The scores that the draft gives, beside the saved ones. */
export function PreviewPanel({ editor }: { editor: Editor<"scoring"> }) {
  const { draft, detail, isDirty } = editor;
  const { data, error, isStale, retry } = useScorePreview(draft);
  const isCompared = detail !== undefined && isDirty;
  const waiting = draft.elements.length > 0 ? "Counting…" : "Add a condition to score them";
  return (
    <>
      <PanelSection>
        <Headline label="People with points" value={data && formatNumber(data.withPoints)} isStale={isStale}>
          {data ? captionOf(data) : !error && waiting}
        </Headline>
        {error && (
          <>
            <Notice tone="danger">The scores could not be worked out. {error.message}</Notice>
            <Button size="sm" icon={RotateCw} className="self-start" onClick={retry}>
              Try again
            </Button>
          </>
        )}
      </PanelSection>
      {data && data.people > 0 && (
        <PanelSection title="People by score">
          <Histogram bins={data.histogram} isCompared={isCompared} />
        </PanelSection>
      )}
      {data && isCompared && (
        <PanelSection title={draft.metadata.enabled ? "If you save" : "Once it is switched on"}>
          <p className="flex gap-2">
            <Badge tone="green">{plural(data.rises, "score rises", "scores rise")}</Badge>{" "}
            <Badge tone="danger">{plural(data.falls, "falls", "fall")}</Badge>
          </p>
        </PanelSection>
      )}
      {data && data.top.length > 0 && (
        <PanelSection title="Highest scores">
          <ol className="flex flex-col gap-2.5">
            {data.top.map((person) => (
              <li key={person.itemId} className="flex items-center justify-between gap-2">
                <PersonLink person={person} /> <Badge tone="accent">{formatNumber(person.score)}</Badge>
              </li>
            ))}
          </ol>
        </PanelSection>
      )}
    </>
  );
}

"use client";

import { Plus, Target } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { useLiveFigures } from "@/components/api/use-live-figures";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { formatRate, ReportLink } from "@/components/conversions/figures";
import { ReportPeriod, useReportFilter } from "@/components/conversions/period";
import { figureColumns } from "@/components/definitions/figure-columns";
import { DefinitionList, useListing } from "@/components/definitions/list";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CountedAt } from "@/components/ui/counted";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Notice } from "@/components/ui/states";
import { describe } from "@/lib/conditions/describe";
import { definitionName, type Vocabulary } from "@/lib/conditions/vocabulary";
import type { Goal } from "@/lib/model/definitions";

const NEW_GOAL = (
  <ButtonLink needs="definitions:write" href="/goals/new" variant="primary" icon={Plus}>
    New goal
  </ButtonLink>
);

const NO_GOALS = (
  <Card>
    <EmptyState icon={Target} title="No goals yet" action={NEW_GOAL}>
      A goal is something you want visitors to do, such as ordering or signing up. Its report shows how many do.
    </EmptyState>
  </Card>
);

function summaryOf({ startEvent, targetEvent, campaignId }: Goal, vocabulary: Vocabulary): string {
  const steps = [
    campaignId && definitionName(vocabulary, "campaign", campaignId),
    startEvent && describe(startEvent, vocabulary, "rule"),
    targetEvent ? describe(targetEvent, vocabulary, "rule") : "No target",
  ];
  return steps.filter(Boolean).join(" → ");
}

export function GoalsPage() {
  const listing = useListing("goal");
  const vocabulary = useVocabulary();
  const ids = listing.query.data?.items.map(({ definition }) => definition.itemId) ?? [];
  const json = { ids, ...useReportFilter() };
  const figures = useLiveFigures(
    ["goals", "figures", json],
    (options) => unwrap(api.goals.figures.$post({ json }, options)),
    ids.length > 0,
  );
  const actions = (
    <>
      <ReportPeriod />
      {NEW_GOAL}
    </>
  );
  return (
    <Page title="Goals" actions={!listing.isEmpty && actions}>
      {figures.error && <Notice tone="warning">The conversions could not be counted. {figures.error.message}</Notice>}
      <DefinitionList<"goal">
        listing={listing}
        summary={(goal) => summaryOf(goal, vocabulary)}
        columns={figureColumns(figures.data?.goals, figures.error, {
          Sessions: ({ sessions }) => formatNumber(sessions),
          Conversions: ({ conversions }) => formatNumber(conversions),
          Rate: ({ id, rate }) =>
            rate === null ? null : (
              <ReportLink kind="goal" id={id}>
                {formatRate(rate)}
              </ReportLink>
            ),
        })}
        empty={NO_GOALS}
      />
      <CountedAt counted={figures.data?.counted} />
    </Page>
  );
}

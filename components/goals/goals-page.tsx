"use client";

import { Plus, Target } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { useLiveFigures } from "@/components/api/use-live-figures";
import { Sentence } from "@/components/conditions/sentence";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { formatRate, ReportLink } from "@/components/conversions/figures";
import { ReportPeriod, useReportFilter } from "@/components/conversions/period";
import { figureColumns } from "@/components/definitions/figure-columns";
import { DefinitionList, useListing } from "@/components/definitions/list";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Notice } from "@/components/ui/states";
import { definitionName } from "@/lib/conditions/vocabulary";
import type { Goal } from "@/lib/model/definitions";

const NEW_GOAL = (
  <ButtonLink href="/goals/new" variant="primary" icon={Plus}>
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

function Summary({ goal: { startEvent, targetEvent, campaignId } }: { goal: Goal }) {
  const vocabulary = useVocabulary();
  return (
    <>
      {campaignId && `${definitionName(vocabulary, "campaign", campaignId)} → `}
      {startEvent && (
        <>
          <Sentence condition={startEvent} place="rule" /> →{" "}
        </>
      )}
      {targetEvent ? <Sentence condition={targetEvent} place="rule" /> : "No target"}
    </>
  );
}

export function GoalsPage() {
  const listing = useListing("goal");
  const ids = listing.query.data?.items.map(({ definition }) => definition.itemId) ?? [];
  const json = { ids, ...useReportFilter() };
  const figures = useLiveFigures(
    ["goals", "figures", json],
    async (options) => (await unwrap(api.goals.figures.$post({ json }, options))).goals,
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
        summary={(goal) => <Summary goal={goal} />}
        columns={figureColumns(figures, {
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
    </Page>
  );
}

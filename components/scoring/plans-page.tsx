"use client";

import { Gauge, Plus } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { useLiveFigures } from "@/components/api/use-live-figures";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { figureColumns } from "@/components/definitions/figure-columns";
import { DefinitionList, useListing } from "@/components/definitions/list";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CountedAt } from "@/components/ui/counted";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Notice } from "@/components/ui/states";
import { describe } from "@/lib/conditions/describe";
import type { Scoring } from "@/lib/model/definitions";
import { signed } from "./points";

const NEW_PLAN = (
  <ButtonLink needs="definitions:write" href="/scoring/new" variant="primary" icon={Plus}>
    New scoring plan
  </ButtonLink>
);

const NO_PLANS = (
  <Card>
    <EmptyState icon={Gauge} title="No scoring plans yet" action={NEW_PLAN}>
      A plan gives people points for who they are and what they do, so that you can tell the keen from the cold.
    </EmptyState>
  </Card>
);

export function PlansPage() {
  const listing = useListing("scoring");
  const vocabulary = useVocabulary();
  const ids = listing.query.data?.items.map(({ definition }) => definition.itemId) ?? [];
  const figures = useLiveFigures(
    ["scoring", "figures", ids],
    (options) => unwrap(api.scoring.figures.$post({ json: { ids } }, options)),
    ids.length > 0,
  );
  const summaryOf = ({ elements }: Scoring) =>
    elements.map(({ value, condition }) => `${signed(value)} ${describe(condition, vocabulary)}`).join(" · ") ||
    "No elements";
  return (
    <Page title="Scoring plans" actions={!listing.isEmpty && NEW_PLAN}>
      {figures.error && <Notice tone="warning">The scores could not be counted. {figures.error.message}</Notice>}
      <DefinitionList<"scoring">
        listing={listing}
        summary={summaryOf}
        columns={figureColumns(figures.data?.plans, figures.error, {
          "People with points": ({ withPoints }) => <span className="font-medium">{formatNumber(withPoints)}</span>,
          Average: ({ average }) => (average === null ? null : formatNumber(average)),
          Highest: ({ highest }) => (highest === null ? null : formatNumber(highest)),
        })}
        empty={NO_PLANS}
      />
      <CountedAt counted={figures.data?.counted} />
    </Page>
  );
}

"use client";

import { Megaphone, Plus } from "lucide-react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { formatRate, ReportLink } from "@/components/conversions/figures";
import { figureColumns } from "@/components/definitions/figure-columns";
import { DefinitionList, useListing } from "@/components/definitions/list";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CountedAt } from "@/components/ui/counted";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Notice } from "@/components/ui/states";
import { describe } from "@/lib/conditions/describe";
import { Calendar } from "./calendar";
import { formatMoney } from "./money";
import { useCampaignFigures } from "./queries";
import { describeDates, useSchedule } from "./schedule";

const NEW_CAMPAIGN = (
  <ButtonLink needs="definitions:write" href="/campaigns/new" variant="primary" icon={Plus}>
    New campaign
  </ButtonLink>
);

const NO_CAMPAIGNS = (
  <Card>
    <EmptyState icon={Megaphone} title="No campaigns yet" action={NEW_CAMPAIGN}>
      A campaign follows the visitors that an ad or a mail brings in, and tells you what each conversion cost.
    </EmptyState>
  </Card>
);

export function CampaignsPage() {
  const listing = useListing("campaign");
  const campaigns = listing.query.data?.items.map(({ definition }) => definition) ?? [];
  const figures = useCampaignFigures(campaigns.map(({ itemId }) => itemId));
  const vocabulary = useVocabulary();
  const scheduleOf = useSchedule();
  return (
    <Page title="Campaigns" actions={!listing.isEmpty && NEW_CAMPAIGN}>
      {figures.error && <Notice tone="warning">The conversions could not be counted. {figures.error.message}</Notice>}
      <DefinitionList<"campaign">
        listing={listing}
        summary={(campaign) =>
          `${describeDates(scheduleOf(campaign))} · ${describe(campaign.entryCondition, vocabulary, "rule")}`
        }
        columns={figureColumns(figures.data?.campaigns, figures.error, {
          Entered: ({ id, sessions }) => (
            <ReportLink kind="campaign" id={id}>
              {formatNumber(sessions)}
            </ReportLink>
          ),
          Conversions: ({ conversions }, { primaryGoal }) => (primaryGoal ? formatNumber(conversions) : null),
          Rate: ({ rate }, { primaryGoal }) => (primaryGoal && rate !== null ? formatRate(rate) : null),
          "Cost each": ({ costPerConversion: cost }, { currency }) =>
            cost === null ? null : formatMoney(cost, currency),
        })}
        empty={NO_CAMPAIGNS}
      />
      <CountedAt counted={figures.data?.counted} />
      {campaigns.length > 0 && <Calendar campaigns={campaigns} />}
    </Page>
  );
}

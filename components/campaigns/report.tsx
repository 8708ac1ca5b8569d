import { formatRate, ReportLink } from "@/components/conversions/figures";
import { describePeriods, periodNamer } from "@/components/conversions/time-labels";
import { Badge } from "@/components/ui/badge";
import { Card, StatTile } from "@/components/ui/card";
import { Chart } from "@/components/ui/chart";
import { formatNumber, plural } from "@/components/ui/format";
import { Loaded, Notice } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import type { Campaign } from "@/lib/model/definitions";
import type { CampaignResults } from "@/lib/services/campaigns/report";
import { formatMoney } from "./money";
import { Notes } from "./notes";
import { useCampaignResults } from "./queries";
import { describeDates, StatusBadge, useSchedule } from "./schedule";

interface ReportProps {
  campaign: Campaign;
  results: CampaignResults;
}

function Tiles({ campaign: { cost, currency, primaryGoal }, results }: ReportProps) {
  const { people, peopleConverted, sessions, conversions, rate, costPerConversion } = results;
  const ofGoal = (text: string) => (primaryGoal ? text : undefined);
  return (
    <div className="grid grid-cols-2 gap-3.5 lg:grid-cols-4">
      <StatTile label="People reached" value={formatNumber(people)} note={`In ${plural(sessions, "session")}`} />
      <StatTile
        label="Conversions"
        value={ofGoal(formatNumber(conversions)) ?? "–"}
        note={ofGoal(`By ${plural(peopleConverted, "person", "people")}`)}
      />
      <StatTile label="Conversion rate" value={ofGoal(formatRate(rate)) ?? "–"} note="Of the sessions that entered" />
      <StatTile
        label="Cost per conversion"
        value={costPerConversion === null ? "–" : formatMoney(costPerConversion, currency)}
        note={cost == null ? "The campaign has no cost" : `${formatMoney(cost, currency)} in all`}
      />
    </div>
  );
}

function OverTime({ results: { timeline, notes } }: Pick<ReportProps, "results">) {
  const nameOf = periodNamer(timeline);
  const points = timeline.periods.map(({ start, sessions, conversions }, period) => ({
    label: nameOf(start),
    values: [conversions, sessions - conversions],
    mark: notes.flatMap((note, index) => (note.period === period ? index + 1 : [])).join(", "),
  }));
  return (
    <Card
      title="Conversions over time"
      actions={<span className="text-muted text-xs">{describePeriods(timeline)}</span>}
    >
      <Chart
        label="Sessions that entered and converted, over time"
        baseline
        height={230}
        series={["Converted", "Entered, did not convert"]}
        points={points}
      />
    </Card>
  );
}

function Goals({ campaign, results }: ReportProps) {
  const columns: Column<CampaignResults["goals"][number]>[] = [
    {
      id: "name",
      header: "Goal",
      className: "wrap-anywhere w-full",
      cell: ({ id, name }) => (
        <>
          <ReportLink kind="goal" id={id}>
            {name}
          </ReportLink>{" "}
          {id === campaign.primaryGoal && <Badge tone="accent">Primary</Badge>}
        </>
      ),
    },
    { id: "conversions", header: "Conversions", align: "right", cell: ({ conversions }) => formatNumber(conversions) },
    { id: "rate", header: "Of those that entered", align: "right", cell: ({ rate }) => formatRate(rate) },
  ];
  return (
    <Card flush title="Goals">
      <Table
        label="Goals"
        columns={columns}
        rows={results.goals}
        rowKey={({ id }) => id}
        empty={<p className="p-3.5 text-muted">Add goals in the Definition tab to see what visitors go on to do.</p>}
      />
    </Card>
  );
}

export function CampaignReport({ campaign }: { campaign: Campaign }) {
  const schedule = useSchedule()(campaign);
  return (
    <Loaded query={useCampaignResults(campaign.itemId)}>
      {(results) => (
        <>
          <p className="flex items-center gap-2 text-muted">
            <StatusBadge status={schedule.status} /> {describeDates(schedule)}
          </p>
          {!results.goals.some(({ id }) => id === campaign.primaryGoal) && (
            <Notice>Choose a primary goal in the Definition tab to count conversions.</Notice>
          )}
          <Tiles campaign={campaign} results={results} />
          {results.sessions > 0 ? <OverTime results={results} /> : <Notice>No session has entered yet.</Notice>}
          <div className="grid items-start gap-3.5 lg:grid-cols-2">
            <Goals campaign={campaign} results={results} />
            <Notes campaign={campaign} timeZone={schedule.timeZone} notes={results.notes} />
          </div>
        </>
      )}
    </Loaded>
  );
}

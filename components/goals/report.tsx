import { Target, Users } from "lucide-react";
import { api, byId, unwrap } from "@/components/api/client";
import { useLiveFigures } from "@/components/api/use-live-figures";
import { formatInterval, formatRate } from "@/components/conversions/figures";
import { Funnel } from "@/components/conversions/funnel";
import { ReportPeriod, useReportFilter } from "@/components/conversions/period";
import { describePeriods, periodNamer } from "@/components/conversions/time-labels";
import { ButtonLink } from "@/components/ui/button";
import { Card, StatTile } from "@/components/ui/card";
import { Chart } from "@/components/ui/chart";
import { formatNumber } from "@/components/ui/format";
import { EmptyState, Loaded } from "@/components/ui/states";
import { condition } from "@/lib/conditions/wire";
import type { Goal } from "@/lib/model/definitions";
import type { GoalResults, Timeline } from "@/lib/services/goals/report";
import { Split } from "./split";

const convertedHref = (goalId: string) =>
  `/profiles?${new URLSearchParams({ filter: JSON.stringify(condition("goalMatchCondition", { goalId })) })}`;

function chanceOf({ startEvent, campaignId }: Goal): string {
  if (startEvent) return "That started the goal";
  return campaignId ? "That entered the campaign" : "All of them, also from before the goal";
}

function RateOverTime({ timeline }: { timeline: Timeline }) {
  const nameOf = periodNamer(timeline);
  const points = timeline.periods.map(({ start, rate }) => ({ label: nameOf(start), values: [rate] }));
  return (
    <Card title="Rate over time" actions={<span className="text-muted text-xs">{describePeriods(timeline)}</span>}>
      <Chart percent kind="area" label="Conversion rate over time" series={["Conversion rate"]} points={points} />
    </Card>
  );
}

function Results({ goal, results }: { goal: Goal; results: GoalResults }) {
  const { sessions, conversions, rate, interval, people, funnel, timeline } = results;
  if (rate === null) {
    return (
      <Card>
        <EmptyState icon={Target} title="No sessions to report on">
          {goal.metadata.enabled
            ? "None in this period has had the chance to reach the goal. It counts from the moment it was saved."
            : "The goal is switched off, so it counts nothing."}
        </EmptyState>
      </Card>
    );
  }
  return (
    <>
      <div className="grid grid-cols-2 gap-3.5 lg:grid-cols-4">
        <StatTile label="Conversion rate" value={formatRate(rate)} note={`95% interval: ${formatInterval(interval)}`} />
        <StatTile label="Sessions" value={formatNumber(sessions)} note={chanceOf(goal)} />
        <StatTile label="Conversions" value={formatNumber(conversions)} note="Sessions that reached the target" />
        <StatTile label="People" value={formatNumber(people)} note="Who converted at least once" />
      </div>
      <div className="grid gap-3.5 lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
        <Card title="Funnel">
          <Funnel steps={funnel} />
        </Card>
        <RateOverTime timeline={timeline} />
      </div>
      <Split id={goal.itemId} overall={rate} />
    </>
  );
}

export function GoalReport({ goal }: { goal: Goal }) {
  const id = goal.itemId;
  const query = useReportFilter();
  const report = useLiveFigures<GoalResults>(["goals", id, "report", query], (options) =>
    unwrap(api.goals[":id"].report.$get({ ...byId(id), query }, options)),
  );
  return (
    <>
      <div className="flex flex-wrap items-center justify-between gap-2.5">
        <ReportPeriod />
        <ButtonLink icon={Users} href={convertedHref(id)} prefetch={false}>
          Everyone who converted
        </ButtonLink>
      </div>
      <Loaded query={report}>{(results) => <Results goal={goal} results={results} />}</Loaded>
    </>
  );
}

"use client";

import { Card, StatTile } from "@/components/ui/card";
import { Chart } from "@/components/ui/chart";
import { CountedAt } from "@/components/ui/counted";
import { useDates } from "@/components/ui/dates";
import { formatNumber, formatPercent, plural } from "@/components/ui/format";
import { Select } from "@/components/ui/select";
import { Loaded } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import type { Day } from "@/lib/services/segments/insights";
import { totalOf } from "../moves";
import { useSizes } from "../queries";

const PERIODS = ["7", "30", "90", "365"].map((days) => ({ value: days, label: `Last ${days} days` }));

export function SizeByDay({ id }: { id: string }) {
  const [wanted, setPeriod] = useUrlState("days", "30");
  const period = PERIODS.some(({ value }) => value === wanted) ? wanted : "30";
  const dates = useDates();
  const pointsOf = (days: Day[], valuesOf: (day: Day) => number[]) =>
    days.map((day) => ({ label: dates.date(day.start), values: valuesOf(day) }));

  return (
    <Loaded query={useSizes([id], Number(period))}>
      {({ total, counted, segments: [{ size = 0, days = [] } = {}] }) => (
        <>
          <div className="grid grid-cols-3 gap-3.5">
            <StatTile
              label="Members"
              value={formatNumber(size)}
              note={`${formatPercent(size / (total || 1))} of ${plural(total, "profile")}`}
            />
            <StatTile
              label="Joined"
              value={formatNumber(totalOf(days, "joins"))}
              note={`In the last ${days.length} days`}
            />
            <StatTile
              label="Left"
              value={formatNumber(totalOf(days, "exits"))}
              note={`In the last ${days.length} days`}
            />
          </div>
          <div className="grid gap-3.5 lg:grid-cols-[3fr_2fr]">
            <Card
              title="Size by day"
              actions={
                <Select variant="soft" aria-label="Period" value={period} options={PERIODS} onChange={setPeriod} />
              }
            >
              <Chart
                label="Members at the end of each day"
                kind="area"
                series={["Members"]}
                points={pointsOf(days, (day) => [day.size])}
              />
            </Card>
            <Card title="Joins and exits" note={<span className="text-muted text-xs/7">by day, {dates.timeZone}</span>}>
              <Chart
                label="Joins and exits on each day"
                series={["Joined", "Left"]}
                points={pointsOf(days, (day) => [day.joins, day.exits])}
              />
            </Card>
          </div>
          <CountedAt counted={counted} />
        </>
      )}
    </Loaded>
  );
}

import clsx from "clsx";
import Link from "next/link";
import { definitionHref } from "@/components/definitions/kinds";
import { Card } from "@/components/ui/card";
import { useDates } from "@/components/ui/dates";
import type { Campaign } from "@/lib/model/definitions";
import { DAY } from "@/lib/model/instant";
import { nameOf } from "@/lib/model/item";
import { describeDates, STATUSES, type Status, StatusBadge, useSchedule } from "./schedule";

const BARS: Record<Status, string> = {
  running: "bg-chart",
  scheduled: "border border-blue bg-blue-tint",
  ended: "bg-faint",
  off: "border border-faint border-dashed",
};

const ORDER = Object.keys(STATUSES);
const TICKS = [0.1, 0.3, 0.5, 0.7, 0.9];
const ROW = "grid grid-cols-[3fr_2fr] items-center gap-x-4 *:min-w-0 md:grid-cols-[1fr_3fr]";

/** From a little before the first date to a little after the last, with today in it. */
function axisFor(instants: number[], now: number) {
  const [first, last] = [Math.min(now, ...instants), Math.max(now, ...instants)];
  const margin = Math.max(7 * DAY, (last - first) / 20);
  const [from, length] = [first - margin, last - first + 2 * margin];
  return {
    instantAt: (share: number) => from + share * length,
    percentOf: (instant: number) => 100 * Math.min(Math.max((instant - from) / length, 0), 1),
  };
}

/** The campaigns as bars on one axis of time: the running ones, then those to come, then those that are over. */
export function Calendar({ campaigns }: { campaigns: Campaign[] }) {
  const dates = useDates();
  const scheduleOf = useSchedule();
  const rows = campaigns
    .map((campaign) => ({ campaign, ...scheduleOf(campaign) }))
    .sort((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status) || (a.start ?? 0) - (b.start ?? 0));
  const now = Date.now();
  const { instantAt, percentOf } = axisFor(
    rows.flatMap(({ start = now, end = now }) => [start, end]),
    now,
  );
  const today = { left: `${percentOf(now)}%` };

  return (
    <Card title="Timeline">
      <div className="max-h-80 overflow-y-auto text-muted text-xs">
        <div aria-hidden className={clsx(ROW, "sticky top-0 z-10 bg-surface")}>
          <span className="relative col-start-2 h-5">
            <span className="absolute -translate-x-1/2 font-medium text-ink" style={today}>
              Today
            </span>
          </span>
        </div>
        <ul>
          {rows.map(({ campaign, ...schedule }) => {
            const { start = -Infinity, end = Infinity, status } = schedule;
            return (
              <li key={campaign.itemId} className={ROW}>
                <span className="flex items-center justify-between gap-2">
                  <Link
                    href={definitionHref({ kind: "campaign", id: campaign.itemId }) ?? ""}
                    prefetch={false}
                    className="truncate text-ink text-sm -outline-offset-2 hover:text-accent"
                  >
                    {nameOf(campaign)}
                  </Link>
                  <StatusBadge status={status} />
                </span>
                <span className="relative flex h-8 items-center">
                  <span className="absolute inset-x-0 border-t" />
                  <span
                    role="img"
                    aria-label={describeDates(schedule)}
                    title={describeDates(schedule)}
                    className={clsx("absolute h-3.5 min-w-1.5 rounded-sm", BARS[status])}
                    style={{ left: `${percentOf(start)}%`, width: `${percentOf(end) - percentOf(start)}%` }}
                  />
                  <span className="absolute inset-y-0 border-ink-soft border-l" style={today} />
                </span>
              </li>
            );
          })}
        </ul>
        <div aria-hidden className={clsx(ROW, "sticky bottom-0 bg-surface")}>
          <span className="col-start-2 grid auto-cols-fr grid-flow-col pt-1 text-center">
            {TICKS.map((share) => (
              <span key={share} className="max-md:not-first:not-last:hidden">
                {dates.date(Math.round(instantAt(share)))}
              </span>
            ))}
          </span>
        </div>
      </div>
    </Card>
  );
}

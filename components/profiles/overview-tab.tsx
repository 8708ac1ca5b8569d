import { Card, StatTile } from "@/components/ui/card";
import { useDates } from "@/components/ui/dates";
import { formatNumber, plural } from "@/components/ui/format";
import { Time } from "@/components/ui/time";
import type { PersonDetail } from "./queries";
import { seenBetween } from "./seen";
import { Timeline } from "./timeline/timeline";

/** One slim bar a day, light enough to draw without the chart library. */
function ActivityStrip({ starts, counts }: PersonDetail["activity"]) {
  const dates = useDates();
  const most = Math.max(...counts);
  const label = `Active on ${plural(counts.filter(Boolean).length, "day")} of the last ${starts.length}`;
  return (
    <div role="img" aria-label={label} className="flex h-11 gap-px sm:gap-0.5">
      {starts.map((start, index) => {
        const count = counts[index] ?? 0;
        return (
          <span
            key={start}
            title={`${dates.date(start)}: ${plural(count, "event")}`}
            className="flex flex-1 items-end hover:bg-subtle"
          >
            <span
              className={count > 0 ? "min-h-1.5 w-full rounded-xs bg-chart" : "h-0.5 w-full bg-line"}
              style={count > 0 ? { height: `${(100 * count) / most}%` } : undefined}
            />
          </span>
        );
      })}
    </div>
  );
}

export function OverviewTab({ person }: { person: PersonDetail }) {
  const { profile, figures, activity } = person;
  const { first } = seenBetween(person);
  return (
    <>
      <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
        <StatTile label="Visits" value={formatNumber(figures.sessions)} />
        <StatTile label="Events" value={formatNumber(figures.events)} />
        <StatTile label="Goals reached" value={formatNumber(figures.goalsReached)} />
        <StatTile
          label={first ? "First seen" : "Added"}
          value={<Time value={first ?? figures.addedAt} format="date" />}
        />
      </div>
      {activity.counts.some(Boolean) && (
        <Card title="Activity, last 90 days">
          <ActivityStrip {...activity} />
        </Card>
      )}
      <Timeline profileId={profile.itemId} />
    </>
  );
}

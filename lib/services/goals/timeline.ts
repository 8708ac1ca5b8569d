import { Temporal } from "temporal-polyfill";
import { DAY } from "@/lib/model/instant";

const UNITS = [
  { unit: "hour", upTo: 2 * DAY },
  { unit: "day", upTo: 100 * DAY },
  { unit: "week", upTo: 700 * DAY },
  { unit: "month", upTo: 3000 * DAY },
] as const;

export type TimeUnit = (typeof UNITS)[number]["unit"] | "year";

function startOf(time: Temporal.ZonedDateTime, unit: TimeUnit): Temporal.ZonedDateTime {
  switch (unit) {
    case "hour":
      return time.round({ smallestUnit: "hour", roundingMode: "floor" });
    case "day":
      return time.startOfDay();
    case "week":
      return time.subtract({ days: time.dayOfWeek - 1 }).startOfDay();
    case "month":
      return time.with({ day: 1 }).startOfDay();
    case "year":
      return time.with({ month: 1, day: 1 }).startOfDay();
  }
}

/** The starts of the hours, days, weeks, months or years that cover a span, by the clocks of `timeZone`, and the last one's end. */
export function periodsBetween(
  first: number,
  last: number,
  timeZone: string,
): { unit: TimeUnit; starts: number[]; end: number } {
  const unit = UNITS.find(({ upTo }) => last - first <= upTo)?.unit ?? "year";
  const opening = startOf(Temporal.Instant.fromEpochMilliseconds(first).toZonedDateTimeISO(timeZone), unit);
  const starts = [opening.epochMilliseconds];
  for (let count = 1; ; count++) {
    const later = opening.add({ [`${unit}s`]: count });
    const { epochMilliseconds: start } = unit === "hour" ? later : later.startOfDay();
    if (start > last) return { unit, starts, end: start };
    starts.push(start);
  }
}

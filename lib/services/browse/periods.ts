import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import type { Moment } from "@/lib/conditions/date-math";
import type { Buckets } from "@/lib/db/browse/activity";

const PERIODS = {
  "24h": { unit: "hours", length: 24 },
  "7d": { unit: "days", length: 7 },
  "30d": { unit: "days", length: 30 },
  "90d": { unit: "days", length: 90 },
} as const;

export type Period = keyof typeof PERIODS;

export const periodField = z.enum(["24h", "7d", "30d", "90d"]).default("30d");

/** The buckets of a period that ends with the present hour or day, by the clocks of `timeZone`. */
export function bucketsOf(period: Period, { now, timeZone }: Moment): Buckets {
  const { unit, length } = PERIODS[period];
  const present = Temporal.Instant.fromEpochMilliseconds(now).toZonedDateTimeISO(timeZone);
  const startOf = (offset: number) =>
    present.add({ [unit]: offset }).round({ smallestUnit: unit, roundingMode: "floor" }).epochMilliseconds;
  return { starts: Array.from({ length }, (_, index) => startOf(index + 1 - length)), end: startOf(1) };
}

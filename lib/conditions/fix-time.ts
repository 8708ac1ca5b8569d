import { DAY, EARLIEST_INSTANT, LATEST_INSTANT } from "@/lib/model/instant";
import { clampInstant, type DateExpression, instantOf, isRelative, type Moment, monthDaysBetween } from "./date-math";
import type { Bound, FixedTest, Test, Window } from "./tree";

// The only place where the clock enters a condition, shared by both executors.

export function datesOf(test: Test): DateExpression[] {
  if (test.kind === "instantIn") return test.dates;
  if (test.kind !== "instantRange") return [];
  return [test.lower, test.upper].flatMap((bound) => (bound ? [bound.value] : []));
}

export const movesWithTime = (test: Test) => test.kind === "anniversary" || datesOf(test).some(isRelative);

export function fixTest(test: Test, moment: Moment): FixedTest {
  const fixBound = (bound?: Bound<DateExpression>) => bound && { ...bound, value: instantOf(bound.value, moment) };
  switch (test.kind) {
    case "instantIn":
      return { kind: "instantIn", instants: test.dates.map((date) => instantOf(date, moment)) };
    case "instantRange":
      return { kind: "instantRange", lower: fixBound(test.lower), upper: fixBound(test.upper) };
    case "anniversary":
      return { kind: "monthDayIn", monthDays: monthDaysBetween(test.fromDays, test.toDays, moment) };
    default:
      return test;
  }
}

/** The first and the last millisecond inside a window. */
export function fixWindow({ days, from, to }: Window, moment: Moment): { first: number; last: number } {
  const rolling = days === undefined ? EARLIEST_INSTANT : Math.floor(moment.now - days * DAY) + 1;
  return {
    first: clampInstant(Math.max(rolling, from ? instantOf(from, moment) : EARLIEST_INSTANT)),
    last: to ? clampInstant(instantOf(to, moment)) : LATEST_INSTANT,
  };
}

import { RE2JS } from "re2js";
import { isStorableInstant, parseInstant } from "@/lib/model/instant";
import { type Moment, monthDayOf } from "./date-math";
import { fixTest, movesWithTime } from "./fix-time";
import type { Comparison, FixedTest, Range } from "./tree";
import { asNumber, asPoint, asText, compareText, metresBetween } from "./values";

type Matcher = (value: unknown) => boolean;

/** Tests a value once converted; one that does not convert fails. */
const on =
  <Value>(convert: (value: unknown) => Value | undefined, passes: (value: Value) => boolean): Matcher =>
  (value) => {
    const converted = convert(value);
    return converted !== undefined && passes(converted);
  };

function among<Value>(values: Value[]): (value: Value) => boolean {
  const set = new Set(values);
  return (value) => set.has(value);
}

function inRange<Value>({ lower, upper }: Range<Value>, order: (a: Value, b: Value) => number) {
  const isAbove = (a: Value, b: Value, inclusive: boolean) => (inclusive ? order(a, b) >= 0 : order(a, b) > 0);
  return (value: Value) =>
    (!lower || isAbove(value, lower.value, lower.inclusive)) &&
    (!upper || isAbove(upper.value, value, upper.inclusive));
}

const byNumber = (a: number, b: number) => a - b;

const SUBSTRING_METHODS = { start: "startsWith", end: "endsWith", anywhere: "includes" } as const;

function matcherOf(test: FixedTest, timeZone: string): Matcher {
  const asInstant = (value: unknown) => parseInstant(value, timeZone);
  switch (test.kind) {
    case "exists":
      return () => true;
    case "textIn": {
      const texts = new Set<string | undefined>(test.texts);
      return (value) => (typeof value === "boolean" ? test.booleans.includes(value) : texts.has(asText(value)));
    }
    case "numberIn":
      return on(asNumber, among(test.numbers));
    case "instantIn":
      return on(asInstant, among(test.instants));
    case "textRange": {
      const matches = on(asText, inRange(test, compareText));
      return (value) => !(test.skipsNumbers && typeof value === "number") && matches(value);
    }
    case "numberRange": {
      const matches = on(asNumber, inRange(test, byNumber));
      return (value) => !(test.skipsTexts && typeof value === "string") && matches(value);
    }
    case "instantRange":
      return on(asInstant, inRange(test, byNumber));
    case "monthDayIn":
      return on(asInstant, (at) => isStorableInstant(at) && test.monthDays.includes(monthDayOf(at, timeZone)));
    case "substring":
      return on(asText, (text) => test.fragments.some((fragment) => text[SUBSTRING_METHODS[test.at]](fragment)));
    case "pattern": {
      const pattern = RE2JS.compile(test.source, RE2JS.DOTALL);
      return on(asText, (text) => pattern.matches(text));
    }
    case "near":
      return on(asPoint, (point) => metresBetween(point, test.center) <= test.metres);
    case "inside": {
      const { southWest, northEast } = test;
      return on(
        asPoint,
        ({ lat, lon }) => lat > southWest.lat && lat < northEast.lat && lon > southWest.lon && lon < northEast.lon,
      );
    }
  }
}

/** Whether a comparison holds for some values. */
export type Comparer = (values: unknown[], moment: Moment) => boolean;

/** Its matchers are made on first use, and again whenever the time that they depend on has moved. */
export function comparerOf({ tests, every, negated = false }: Comparison): Comparer {
  const moves = tests.some(movesWithTime);
  let matchers: Matcher[] = [];
  let madeFor: Moment | undefined;
  return (values, moment) => {
    if (madeFor?.timeZone !== moment.timeZone || (moves && madeFor.now !== moment.now)) {
      matchers = tests.map((test) => matcherOf(fixTest(test, moment), moment.timeZone));
      madeFor = { ...moment };
    }
    for (const matcher of matchers) {
      const isPassed = values.some(matcher);
      if (isPassed !== Boolean(every)) return isPassed !== negated;
    }
    return Boolean(every) !== negated;
  };
}

const comparers = new WeakMap<Comparison, Comparer>();

export function compare(comparison: Comparison, values: unknown[], moment: Moment): boolean {
  const known = comparers.get(comparison);
  const comparer = known ?? comparerOf(comparison);
  if (!known) comparers.set(comparison, comparer);
  return comparer(values, moment);
}

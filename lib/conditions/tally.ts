import Big from "big.js";
import { parseInstant } from "@/lib/model/instant";
import { compare } from "./compare";
import type { Moment } from "./date-math";
import { fixWindow } from "./fix-time";
import { valuesAt } from "./path";
import type { AggregateNode, HistoryNode, Node, SequenceNode, SequenceStep } from "./tree";
import { asAmount, asNumber, asText, sumOf } from "./values";

/**
 * What a history node needs to know about some of a person's events or sessions. Tallies of separate parts combine, so
 * tracking has the database tally what is stored and adds the events of the request.
 */
export interface Tally {
  /** Matching items or, for `avg`, the numbers in them. */
  count: number;
  /** An exact decimal. */
  sum?: string;
  /** The least or the greatest value. */
  extreme?: number;
  distinct?: string[];
  /** For each step of a sequence, the times of its events. */
  times?: number[][];
}

export const EMPTY_TALLY: Tally = { count: 0 };

interface Dated {
  timeStamp: string;
}

function extremeOf(node: HistoryNode, values: (number | undefined)[]): number | undefined {
  const pick = node.kind === "aggregate" && node.function === "min" ? Math.min : Math.max;
  const numbers = values.filter((value) => value !== undefined);
  return numbers.length === 0 ? undefined : numbers.reduce((a, b) => pick(a, b));
}

function tallyValues(node: AggregateNode, items: Dated[], { timeZone }: Moment): Tally {
  const count = items.length;
  if (node.function === "count") return { count };
  const values = items.flatMap((item) => valuesAt(item, node.path));
  if (node.function === "countDistinct") {
    return { count, distinct: [...new Set(values.map(asText).filter((text) => text !== undefined))] };
  }
  if (node.function === "sum" || node.function === "avg") {
    return { count: node.function === "sum" ? count : values.filter(asAmount).length, sum: sumOf(values).toFixed() };
  }
  const numbers = values.map((value) => (node.onInstants ? parseInstant(value, timeZone) : asNumber(value)));
  return { count, extreme: extremeOf(node, numbers) };
}

export function tallyOf<Item extends Dated>(
  node: HistoryNode,
  items: readonly Item[],
  moment: Moment,
  matches: (filter: Node, item: Item) => boolean,
): Tally {
  if (items.length === 0) return EMPTY_TALLY;
  const { first, last } = fixWindow(node.window, moment);
  const timeOf = (item: Item) => Date.parse(item.timeStamp);
  const inWindow = items.filter((item) => timeOf(item) >= first && timeOf(item) <= last);
  if (node.kind === "sequence") {
    const timesOf = ({ filter }: SequenceStep, index: number) =>
      (index === 0 ? inWindow : items).filter((item) => matches(filter, item)).map(timeOf);
    return { count: 0, times: node.steps.map(timesOf) };
  }
  const matching = inWindow.filter((item) => matches(node.filter, item));
  return node.kind === "count" ? { count: matching.length } : tallyValues(node, matching, moment);
}

export function combineTallies(node: HistoryNode, a: Tally, b: Tally): Tally {
  if (a === EMPTY_TALLY || b === EMPTY_TALLY) return a === EMPTY_TALLY ? b : a;
  const steps = node.kind === "sequence" ? node.steps : [];
  return {
    count: a.count + b.count,
    sum: new Big(a.sum ?? 0).plus(b.sum ?? 0).toFixed(),
    extreme: extremeOf(node, [a.extreme, b.extreme]),
    distinct: [...new Set([...(a.distinct ?? []), ...(b.distinct ?? [])])],
    times: steps.map((_, index) => [...(a.times?.[index] ?? []), ...(b.times?.[index] ?? [])]),
  };
}

/** An average is cut off after this many decimals, by both executors. */
export const AVERAGE_DECIMALS = 12;

const Truncating = Big();
Truncating.DP = AVERAGE_DECIMALS;
Truncating.RM = Big.roundDown;

/** The function's result; a date is in epoch milliseconds. */
export function aggregateValue(node: AggregateNode, tally: Tally): number | undefined {
  switch (node.function) {
    case "count":
      return tally.count;
    case "countDistinct":
      return tally.distinct?.length ?? 0;
    case "sum":
      return Number(tally.sum ?? 0);
    case "avg":
      return tally.count === 0 ? undefined : new Truncating(tally.sum ?? 0).div(tally.count).toNumber();
    case "min":
    case "max":
      return tally.extreme;
  }
}

/** The first index in rising `times` whose time is at least `time`. */
function indexFrom(times: number[], time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((times[middle] ?? 0) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

const hasTimeBetween = (times: number[], first: number, last: number) =>
  indexFrom(times, first) < indexFrom(times, last + 1);

/** For each step, the times at which the sequence can have got that far. It holds when the last list is not empty. */
export function sequenceProgress({ steps }: SequenceNode, tally: Tally, { now }: Moment): number[][] {
  let reached: number[] = [];
  return steps.map(({ negated, withinMs }, index) => {
    const times = (tally.times?.[index] ?? []).toSorted((a, b) => a - b);
    const [before, limit] = [reached, withinMs ?? Infinity];
    if (index === 0) reached = times;
    else if (!negated) reached = times.filter((time) => hasTimeBetween(before, time - limit, time - 1));
    else {
      const hasRunOut = (time: number) => withinMs === undefined || time + withinMs <= now;
      reached = before.filter((time) => hasRunOut(time) && !hasTimeBetween(times, time + 1, time + limit));
    }
    return reached;
  });
}

export function tallyHolds(node: HistoryNode, tally: Tally, moment: Moment): boolean {
  if (node.kind === "count") return tally.count >= node.least && tally.count <= (node.most ?? Infinity);
  if (node.kind === "sequence") return Boolean(sequenceProgress(node, tally, moment).at(-1)?.length);
  const value = aggregateValue(node, tally);
  return compare(node.comparison, value === undefined ? [] : [value], moment);
}

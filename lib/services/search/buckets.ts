import { type DateStep, instantOf, type Moment, parseDate } from "@/lib/conditions/date-math";
import type { Path } from "@/lib/conditions/path";
import type { Queryable } from "@/lib/db/database";
import {
  countByPeriod,
  countBySpan,
  countByValue,
  isAddress,
  type Period,
  type Scale,
  type Span,
} from "@/lib/db/search/buckets";
import type { Selection } from "@/lib/db/search/collections";
import { InputError, within } from "@/lib/model/errors";
import { type Aggregate, MAX_BUCKETS } from "@/lib/model/query";
import { dateFormatter } from "./date-format";

/** Counts by key, in the order in which they are best shown. */
export type Buckets = Map<string, number>;

const PERIODS: { period: Period; short: string; step: DateStep }[] = [
  { period: "second", short: "1s", step: { unit: "s", amount: 1 } },
  { period: "minute", short: "1m", step: { unit: "m", amount: 1 } },
  { period: "hour", short: "1h", step: { unit: "h", amount: 1 } },
  { period: "day", short: "1d", step: { unit: "d", amount: 1 } },
  { period: "week", short: "1w", step: { unit: "w", amount: 1 } },
  { period: "month", short: "1M", step: { unit: "M", amount: 1 } },
  { period: "quarter", short: "1q", step: { unit: "M", amount: 3 } },
  { period: "year", short: "1y", step: { unit: "y", amount: 1 } },
];

const INTERVAL = ["aggregate", "parameters", "interval"];

const formatterOf = ({ parameters }: Aggregate, { timeZone }: Moment) =>
  within(["aggregate", "parameters", "format"], () => dateFormatter(parameters.format, timeZone));

/** Empty periods between the first and the last are present. Periods that the format writes alike are added up. */
async function histogram(db: Queryable, selection: Selection, path: Path, aggregate: Aggregate): Promise<Buckets> {
  const interval = aggregate.parameters.interval || "1M";
  const known = PERIODS.find(({ period, short }) => interval === period || interval === short);
  if (!known) throw InputError.at(INTERVAL, `Expected one of ${PERIODS.map(({ short }) => short).join(", ")}`);
  const format = formatterOf(aggregate, selection.moment);

  const rows = await countByPeriod(db, selection, path, known.period, MAX_BUCKETS + 1);
  const counts = new Map(rows.map(({ key, count }) => [key, count]));
  const steps = [known.step, { unit: known.step.unit }];
  const last = Math.max(...counts.keys());
  for (let start = Math.min(...counts.keys()); start < last && counts.size <= MAX_BUCKETS; ) {
    counts.set(start, counts.get(start) ?? 0);
    // Where clocks go back by less than a period, rounding could land on the same start again.
    start = Math.max(instantOf({ anchor: start, steps }, selection.moment), start + 1);
  }
  if (counts.size > MAX_BUCKETS) {
    throw InputError.at(INTERVAL, `This makes more than ${MAX_BUCKETS} buckets; take a longer interval or fewer items`);
  }

  const buckets: Buckets = new Map();
  for (const [start, count] of [...counts].sort(([a], [b]) => a - b)) {
    const key = format(start);
    buckets.set(key, (buckets.get(key) ?? 0) + count);
  }
  return buckets;
}

type Bound = string | number;

interface Ranges {
  scale: Scale;
  field: "numericRanges" | "dateRanges" | "ipRanges";
  read(bound: Bound): Bound;
  /** For the key of a range that has none. */
  write(bound: Bound): string;
}

function readAddress(bound: Bound): Bound {
  if (isAddress(String(bound))) return bound;
  throw InputError.at([], `"${bound}" is not an IP address`);
}

function rangesOf(aggregate: Aggregate, moment: Moment): Ranges | undefined {
  switch (aggregate.type) {
    case "numericRange": {
      const write = (bound: Bound) => (Number.isInteger(bound) ? `${bound}.0` : String(bound));
      return { scale: "number", field: "numericRanges", read: Number, write };
    }
    case "dateRange": {
      const format = formatterOf(aggregate, moment);
      const read = (bound: Bound) => instantOf(parseDate(bound), moment);
      return { scale: "date", field: "dateRanges", read, write: (bound) => format(Number(bound)) };
    }
    case "ipRange":
      return { scale: "address", field: "ipRanges", read: readAddress, write: String };
    default:
      return undefined;
  }
}

function spansOf(aggregate: Aggregate, { field, read, write }: Ranges): (Span & { key: string })[] {
  const given = aggregate[field] ?? [];
  if (given.length === 0) throw InputError.at(["aggregate", field], "At least one range is needed");
  return given.map((range, index) => {
    const [from, to] = (["from", "to"] as const).map((end) => {
      const bound = range[end];
      return bound == null ? null : within(["aggregate", field, index, end], () => read(bound));
    });
    return { from, to, key: range.key ?? [from, to].map((bound) => (bound == null ? "*" : write(bound))).join("-") };
  });
}

/** The selected items by value, by period or by range, as the aggregate asks. */
export async function countBuckets(
  db: Queryable,
  selection: Selection,
  path: Path,
  aggregate?: Aggregate | null,
): Promise<Buckets> {
  if (aggregate?.type === "date") return histogram(db, selection, path, aggregate);
  const ranges = aggregate && rangesOf(aggregate, selection.moment);
  if (!ranges) {
    const rows = await countByValue(db, selection, path, MAX_BUCKETS);
    return new Map(rows.map(({ key, count }) => [key, count]));
  }
  const spans = spansOf(aggregate, ranges);
  const counts = await countBySpan(db, selection, path, ranges.scale, spans);
  return new Map(spans.map(({ key }, index) => [key, counts[index] ?? 0]));
}

import sql, { join, raw, type Sql } from "sql-template-tag";
import { z } from "zod";
import type { Path } from "@/lib/conditions/path";
import { EARLIEST_INSTANT, LATEST_INSTANT } from "@/lib/model/instant";
import type { Metric } from "@/lib/model/query";
import { testSql } from "../conditions/comparison";
import { valuesSql } from "../conditions/values";
import type { Queryable } from "../database";
import type { Selection } from "./collections";

// An item counts once in each bucket that one of its values falls in.

const valuesAt = ({ collection, moment }: Selection, path: Path) => valuesSql(collection.source, path, moment);
/** The selected items with their values in `found`, which `EACH_VALUE` spreads. Citus takes no more than a column there. */
const itemsWith = (selection: Selection, path: Path) =>
  sql`(SELECT ${valuesAt(selection, path)} AS found FROM ${selection.from} WHERE ${selection.where}) AS items`;
const EACH_VALUE = raw("jsonb_path_query(found, 'lax $[*]') AS v");

export async function countWithAndWithout(db: Queryable, selection: Selection, path: Path) {
  const exists = testSql({ kind: "exists" }, valuesAt(selection, path), selection.moment.timeZone);
  const [row] = await db.query<{ total: number; missing: number }>(sql`
    SELECT count(*) AS total, count(*) FILTER (WHERE NOT ${exists}) AS missing
    FROM ${selection.from} WHERE ${selection.where}`);
  return row ?? { total: 0, missing: 0 };
}

/** `keyOf` reads the bucket from a value `v`. The fullest buckets come first. */
function countByKey<Key>(db: Queryable, selection: Selection, path: Path, keyOf: Sql, limit: number) {
  return db.query<{ key: Key; count: number }>(sql`
    SELECT bucket.key, count(*) FROM ${itemsWith(selection, path)},
      LATERAL (SELECT DISTINCT ${keyOf} AS key FROM ${EACH_VALUE}) AS bucket
    WHERE bucket.key IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${limit}`);
}

const PLAIN_TEXT = raw(`CASE WHEN jsonb_typeof(v) IN ('string', 'number', 'boolean') THEN v #>> '{}' END`);

export const countByValue = (db: Queryable, selection: Selection, path: Path, limit: number) =>
  countByKey<string>(db, selection, path, PLAIN_TEXT, limit);

export type Period = "second" | "minute" | "hour" | "day" | "week" | "month" | "quarter" | "year";

/** The key is the period's first instant in the selection's time zone. */
export function countByPeriod(db: Queryable, selection: Selection, path: Path, period: Period, limit: number) {
  const { timeZone } = selection.moment;
  const at = sql`portrait_instant(v, ${timeZone})`;
  const start = sql`CASE WHEN ${at} BETWEEN ${EARLIEST_INSTANT} AND ${LATEST_INSTANT}
    THEN 1000 * date_part('epoch', date_trunc(${period}, to_timestamp(floor(floor(${at}) / 1000)), ${timeZone})) END`;
  return countByKey<number>(db, selection, path, start, limit);
}

export type Scale = "number" | "date" | "address";

/** `from` is included and `to` is not. Dates are epoch milliseconds. */
export interface Span {
  from?: string | number | null;
  to?: string | number | null;
}

// What these patterns admit, PostgreSQL can read as an address without raising an error.
const ADDRESS_PATTERN = `${z.regexes.ipv4.source}|${z.regexes.ipv6.source}`;
export const isAddress = (text: string) => new RegExp(ADDRESS_PATTERN).test(text);

export async function countBySpan(db: Queryable, selection: Selection, path: Path, scale: Scale, spans: Span[]) {
  const read = {
    number: raw("portrait_number(v)"),
    date: sql`portrait_instant(v, ${selection.moment.timeZone})`,
    address: sql`CASE WHEN v #>> '{}' ~ ${ADDRESS_PATTERN} THEN (v #>> '{}')::inet END`,
  }[scale];
  const type = raw(scale === "address" ? "inet" : "float8");
  const counts = spans.map(
    ({ from, to }) => sql`count(*) FILTER (WHERE EXISTS (SELECT FROM unnest(points) AS point WHERE point IS NOT NULL
      AND (point >= ${from ?? null}::${type}) IS NOT FALSE AND (point < ${to ?? null}::${type}) IS NOT FALSE))::int`,
  );
  // OFFSET keeps the values from being converted again for every span.
  const [row] = await db.query<{ counts: number[] }>(sql`
    SELECT ARRAY[${join(counts)}] AS counts FROM (
      SELECT ARRAY(SELECT ${read} FROM ${EACH_VALUE}) AS points FROM ${itemsWith(selection, path)} OFFSET 0) AS item`);
  return row?.counts ?? [];
}

/** Each metric over all the values at a path, or null where there are none. Dates count as epoch milliseconds. */
export async function measure(db: Queryable, selection: Selection, path: Path, metrics: Metric[]) {
  const amount = sql`coalesce(portrait_amount(v), portrait_parse_instant(v #>> '{}', ${selection.moment.timeZone})::numeric)`;
  const formulas: Record<Metric, Sql> = {
    sum: sql`coalesce(sum(${amount}), 0)`,
    avg: sql`avg(${amount})`,
    min: sql`min(${amount})`,
    max: sql`max(${amount})`,
    count: sql`count(${PLAIN_TEXT})`,
    card: sql`count(DISTINCT ${PLAIN_TEXT})`,
  };
  const [row] = await db.query<{ results: (number | null)[] }>(sql`
    SELECT jsonb_build_array(${join(metrics.map((metric) => formulas[metric]))}) AS results
    FROM ${itemsWith(selection, path)}, ${EACH_VALUE}`);
  return row?.results ?? [];
}

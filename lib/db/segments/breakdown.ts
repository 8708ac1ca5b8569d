import sql, { type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Path } from "@/lib/conditions/path";
import { PROFILES, valuesSql } from "../conditions/values";
import type { Queryable } from "../database";
import { sampleOf } from "../vocabulary/samples";
import { scalarsOf } from "../vocabulary/values";

const SAMPLED_PAGES = 3000;
const SAMPLED_MEMBERS = 50_000;

/** Some people's values at a path: `id` and `found`. */
export interface Population {
  rows: Sql;
  isSample: boolean;
}

export async function everyoneAt(db: Queryable, path: Path, moment: Moment): Promise<Population> {
  const { clause, share } = await sampleOf(db, "profiles", SAMPLED_PAGES);
  return {
    rows: sql`SELECT p.id, ${valuesSql(PROFILES, path, moment)} AS found FROM profiles p ${clause}`,
    isSample: share < 1,
  };
}

export function membersAt(segment: { id: string; size: number }, path: Path, moment: Moment): Population {
  const oneIn = Math.max(1, Math.ceil(segment.size / SAMPLED_MEMBERS));
  const rows = sql`SELECT p.id, ${valuesSql(PROFILES, path, moment)} AS found
    FROM memberships m JOIN profiles p ON p.id = m.profile_id
    WHERE m.segment_id = ${segment.id} AND hashtext(m.profile_id) % ${oneIn} = 0`;
  return { rows, isSample: oneIn > 1 };
}

/** Turns `value` into a number to be sorted into ranges. */
export const measureOf = (type: "number" | "date", { timeZone }: Moment) =>
  type === "number" ? sql`portrait_number(value)` : sql`portrait_instant(value, ${timeZone})`;

/** Where most values lie, so that a few far ones do not stretch the ranges. */
export async function spreadOf(db: Queryable, { rows }: Population, measure: Sql) {
  const [spread] = await db.query<{ distinct: number; ends: [number, number] | null }>(sql`
    SELECT count(DISTINCT measured) AS distinct, percentile_disc(ARRAY[0.02, 0.98]) WITHIN GROUP (ORDER BY measured) AS ends
    FROM (SELECT (${measure})::float8 AS measured FROM (${rows}) people, ${scalarsOf(sql`found`)}) measures`);
  return spread ?? { distinct: 0, ends: null };
}

export const textKey = sql`portrait_text(value)`;
export const rangeKey = (measure: Sql, edges: number[]) =>
  sql`width_bucket((${measure})::float8, ${edges}::float8[])::text`;

export interface Tallied {
  people: number;
  /** The null key is for people with no value. */
  groups: { key: string | null; spelling: string | null; count: number }[];
}

/** The largest groups of people by a key, and any others asked for. Someone with several values is in each one's group. */
export async function tallyBy(
  db: Queryable,
  { rows }: Population,
  key: Sql,
  limit: number,
  also: string[] = [],
): Promise<Tallied> {
  const [tallied] = await db.query<Tallied>(sql`
    WITH people AS (${rows}), groups AS (
      SELECT ${key} AS key, min(value #>> '{}') AS spelling, count(DISTINCT id) AS count
      FROM people LEFT JOIN LATERAL ${scalarsOf(sql`found`)} ON TRUE GROUP BY 1
    ), kept AS (
      (SELECT * FROM groups WHERE key IS NOT NULL ORDER BY count DESC, key LIMIT ${limit})
      UNION SELECT * FROM groups WHERE key IS NULL OR key = ANY (${also}::text[])
    )
    SELECT (SELECT count(*) FROM people) AS people,
      (SELECT coalesce(jsonb_agg(kept ORDER BY count DESC, key), '[]') FROM kept) AS groups`);
  return tallied ?? { people: 0, groups: [] };
}

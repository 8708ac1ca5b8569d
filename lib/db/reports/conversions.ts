import sql, { empty, join, raw, type Sql } from "sql-template-tag";
import type { Path } from "@/lib/conditions/path";
import { PROFILES, SESSIONS, valuesSql } from "../conditions/values";
import type { Queryable } from "../database";
import type { Selection } from "../search/collections";
import type { Population } from "../segments/breakdown";
import { scalarsOf } from "../vocabulary/values";

// Every count here is of the sessions of a selection, once for each of some tests on `sessions s`.

const countsOf = (tests: Sql[], counted = raw("*")) =>
  sql`to_jsonb(ARRAY[${join(tests.map((test) => sql`count(${counted}) FILTER (WHERE ${test})`))}])`;

async function countEach(db: Queryable, { from, where }: Selection, tests: Sql[], counted?: Sql): Promise<number[]> {
  if (tests.length === 0) return [];
  const [row] = await db.query<{ counts: number[] }>(
    sql`SELECT ${countsOf(tests, counted)} AS counts FROM ${from} WHERE ${where}`,
  );
  return row?.counts ?? [];
}

export const countSessions = (db: Queryable, sessions: Selection, tests: Sql[]) => countEach(db, sessions, tests);

/** Anonymous sessions are nobody's. */
export const countOwners = (db: Queryable, sessions: Selection, tests: Sql[]) =>
  countEach(db, sessions, tests, raw("DISTINCT nullif(s.profile_id, '')"));

/** When the first and the last of the sessions began. */
export async function spanOf(db: Queryable, { from, where }: Selection) {
  const [row] = await db.query<{ first: Date | null; last: Date | null }>(
    sql`SELECT min(s.time_stamp) AS first, max(s.time_stamp) AS last FROM ${from} WHERE ${where}`,
  );
  return { first: row?.first?.getTime(), last: row?.last?.getTime() };
}

/** The counts for each period, by when the session began. A period is given by its start; the last has no end. */
export async function countByPeriod(db: Queryable, { from, where }: Selection, tests: Sql[], starts: number[]) {
  const edges = starts.map((start) => new Date(start).toISOString());
  const rows = await db.query<{ period: number; counts: number[] }>(sql`
    SELECT width_bucket(s.time_stamp, ${edges}::timestamptz[]) - 1 AS period, ${countsOf(tests)} AS counts
    FROM ${from} WHERE ${where} GROUP BY 1`);
  const byPeriod = new Map(rows.map(({ period, counts }) => [period, counts]));
  return starts.map((start, period) => ({ start, counts: byPeriod.get(period) ?? tests.map(() => 0) }));
}

/** Each session with the values at a path of its own or of its person's profile as it is now, and `converted`. */
export function sessionsAt(sessions: Selection, item: "session" | "profile", path: Path, converted: Sql): Population {
  const { from, where, moment } = sessions;
  const found = valuesSql(item === "session" ? SESSIONS : PROFILES, path, moment);
  const owners = item === "session" ? empty : raw("LEFT JOIN profiles p ON p.id = s.profile_id");
  return {
    rows: sql`SELECT ${found} AS found, ${converted} AS converted FROM ${from} ${owners} WHERE ${where}`,
    isSample: false,
  };
}

export interface ConversionGroup {
  /** Null for the sessions with no value. */
  key: string | null;
  spelling: string | null;
  sessions: number;
  conversions: number;
  /** How many groups there are, also beyond the limit. */
  groups: number;
}

/** The group with no value, then the largest. A session with several values is in each one's group. */
export const countByKey = (db: Queryable, { rows }: Population, key: Sql, limit: number) =>
  db.query<ConversionGroup>(sql`
    SELECT keyed.key, min(keyed.spelling) AS spelling, count(*) AS sessions,
      count(*) FILTER (WHERE converted) AS conversions, count(*) OVER () AS groups
    FROM (${rows}) visits LEFT JOIN LATERAL (
      SELECT ${key} AS key, min(value #>> '{}') AS spelling FROM ${scalarsOf(sql`found`)} GROUP BY 1
    ) keyed ON keyed.key IS NOT NULL
    GROUP BY 1 ORDER BY keyed.key IS NOT NULL, 3 DESC, 1 LIMIT ${limit}`);

import sql, { empty, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { fold } from "@/lib/conditions/fold";
import type { Path } from "@/lib/conditions/path";
import type { Item } from "@/lib/conditions/vocabulary";
import { EVENTS, PROFILES, SESSIONS, valuesSql } from "../conditions/values";
import type { Queryable } from "../database";
import { sampleOf } from "./samples";

const SAMPLED_PAGES = 1500;
const NEWEST_EVENTS = 30_000;
const MAX_VALUE_LENGTH = 300;

/** One row for each scalar in a jsonb value or array, in the column `value`. */
export const scalarsOf = (values: Sql) =>
  sql`jsonb_path_query(${values}, 'lax $[*] ? (@.type() == "string" || @.type() == "number" || @.type() == "boolean")') AS value`;

export interface ValuesWanted {
  item: Item;
  path: Path;
  eventType?: string;
  search: string;
  limit: number;
}

async function rowsToRead(db: Queryable, { item, eventType }: ValuesWanted): Promise<{ from: Sql; share: number }> {
  if (item === "event") {
    const ofType = eventType ? sql`WHERE type_key = ${fold(eventType)}` : empty;
    return { from: sql`(SELECT * FROM events ${ofType} ORDER BY time_stamp DESC LIMIT ${NEWEST_EVENTS}) e`, share: 1 };
  }
  const table = item === "profile" ? "profiles" : "sessions";
  const { clause, share } = await sampleOf(db, table, SAMPLED_PAGES);
  return { from: sql`${raw(table)} ${raw(item === "profile" ? "p" : "s")} ${clause}`, share };
}

/** The most common values at a path. Those that conditions cannot tell apart count as one. */
export async function commonValues(db: Queryable, wanted: ValuesWanted, moment: Moment) {
  const { from, share } = await rowsToRead(db, wanted);
  const source = { profile: PROFILES, session: SESSIONS, event: EVENTS }[wanted.item];
  const rows = await db.query<{ value: string; count: number }>(sql`
    SELECT (array_agg(value #>> '{}' ORDER BY count DESC, value))[1] AS value, sum(count)::bigint AS count
    FROM (
      SELECT value, count(*) FROM (SELECT ${valuesSql(source, wanted.path, moment)} AS found FROM ${from}) items,
        ${scalarsOf(raw("found"))} GROUP BY value
    ) spellings
    WHERE length(value #>> '{}') <= ${MAX_VALUE_LENGTH} AND strpos(portrait_text(value), ${fold(wanted.search)}) > 0
    GROUP BY portrait_text(value) ORDER BY 2 DESC, 1 LIMIT ${wanted.limit}`);
  return {
    values: rows.map(({ value, count }) => ({ value, count: Math.round(count / share) })),
    estimated: share < 1,
  };
}

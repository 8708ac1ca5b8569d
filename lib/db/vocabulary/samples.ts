import sql, { empty, raw, type Sql } from "sql-template-tag";
import type { Queryable } from "../database";
import { EVENT_COLUMNS, type EventRow } from "../people/rows";

export interface Sample {
  /** Follows the table's alias in a FROM. */
  clause: Sql;
  /** The part of the table that is read; 1 for all of it. */
  share: number;
}

/** About so many of a table's pages, the same ones each time. The size on disk is right even before an ANALYZE. */
export async function sampleOf(db: Queryable, table: "profiles" | "sessions", pages: number): Promise<Sample> {
  const [size] = await db.query<{ pages: number }>(
    sql`SELECT pg_relation_size(${table}::regclass) / current_setting('block_size')::bigint AS pages`,
  );
  if (!size || size.pages <= pages) return { clause: empty, share: 1 };
  const share = pages / size.pages;
  return { clause: sql`TABLESAMPLE SYSTEM (${share * 100}::real) REPEATABLE (1)`, share };
}

const SURVEYED_PAGES = 200;
const NEWEST = 200;

export interface SampledItem {
  properties: Record<string, unknown>;
  consents?: Record<string, unknown>;
  /** Added so that a property which has only just appeared is known; it does not count towards fill rates. */
  isExtra: boolean;
}

export async function sampleItems(db: Queryable, table: "profiles" | "sessions"): Promise<SampledItem[]> {
  const { clause, share } = await sampleOf(db, table, SURVEYED_PAGES);
  const [columns, time] = table === "profiles" ? ["properties, consents", "created_at"] : ["properties", "time_stamp"];
  return db.query(sql`
    SELECT ${raw(columns)}, FALSE AS "isExtra" FROM ${raw(table)} ${clause}
    UNION ALL
    (SELECT ${raw(columns)}, TRUE FROM ${raw(table)} ORDER BY ${raw(time)} DESC LIMIT ${share < 1 ? NEWEST : 0})`);
}

const MAX_EVENT_TYPES = 300;
const EVENTS_OF_A_TYPE = 100;

/** Jumps through the index from one type to the next, so the number of events does not matter. */
const EVENT_TYPES = sql`WITH RECURSIVE all_types (key) AS (
    SELECT min(type_key) FROM events
    UNION ALL
    SELECT (SELECT min(type_key) FROM events WHERE type_key > key) FROM all_types WHERE key IS NOT NULL
  ), types AS (SELECT key FROM all_types WHERE key IS NOT NULL LIMIT ${MAX_EVENT_TYPES})`;

export const countEventsByType = (db: Queryable, limit: number) =>
  db.query<{ key: string; count: number }>(sql`${EVENT_TYPES}
    SELECT key, (SELECT count(*) FROM (SELECT FROM events WHERE type_key = key ORDER BY time_stamp LIMIT ${limit}) counted) AS count
    FROM types`);

export const newestEventsOfEachType = (db: Queryable) =>
  db.query<EventRow & { key: string }>(sql`${EVENT_TYPES}
    SELECT key, ${EVENT_COLUMNS} FROM types,
    LATERAL (SELECT * FROM events WHERE type_key = key ORDER BY time_stamp DESC LIMIT ${EVENTS_OF_A_TYPE}) e`);

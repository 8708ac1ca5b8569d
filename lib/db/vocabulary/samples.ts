import sql, { empty, raw, type Sql } from "sql-template-tag";
import type { Queryable } from "../database";
import { tableBytesSql } from "../distribute";
import { selectForEach } from "../for-each";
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
    sql`SELECT ${await tableBytesSql(db, table)} / current_setting('block_size')::bigint AS pages`,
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

const EVENTS_OF_A_TYPE = 100;

export const countEventsByType = (db: Queryable, keys: string[], limit: number) =>
  selectForEach<{ key: string; count: number }>(
    db,
    keys,
    (key) => sql`SELECT ${key}::text AS key, count(*)
      FROM (SELECT time_stamp FROM events WHERE type_key = ${key} ORDER BY time_stamp LIMIT ${limit}) counted`,
  );

export const newestEventsOfEachType = (db: Queryable, keys: string[]) =>
  selectForEach<EventRow & { key: string }>(
    db,
    keys,
    (key) => sql`SELECT e.type_key AS key, ${EVENT_COLUMNS} FROM events e
      WHERE e.type_key = ${key} ORDER BY e.time_stamp DESC LIMIT ${EVENTS_OF_A_TYPE}`,
  );

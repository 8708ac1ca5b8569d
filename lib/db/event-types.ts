import sql from "sql-template-tag";
import type { Queryable } from "./database";
import { selectForEach } from "./for-each";

/** The `type_key`s that stored events have, in order. */
export async function eventTypeKeys(db: Queryable, limit: number): Promise<string[]> {
  // Jumps through the index from one type to the next, so the number of events does not matter. Citus has no recursion.
  const jumping = sql`WITH RECURSIVE types (key) AS (
      SELECT min(type_key) FROM events
      UNION ALL
      SELECT (SELECT min(type_key) FROM events WHERE type_key > key) FROM types WHERE key IS NOT NULL
    ) SELECT key FROM types WHERE key IS NOT NULL LIMIT ${limit}`;
  const scanning = sql`SELECT DISTINCT type_key AS key FROM events ORDER BY 1 LIMIT ${limit}`;
  const rows = await db.query<{ key: string }>((await db.hasCitus()) ? scanning : jumping);
  return rows.map(({ key }) => key);
}

const KEYS_AT_ONCE = 300;

/** Adds to each row how the newest event of its type spells it. */
export async function withSpellings<Row extends { key: string }>(db: Queryable, rows: Row[]) {
  const spellings = new Map<string, string>();
  for (let start = 0; start < rows.length; start += KEYS_AT_ONCE) {
    const found = await selectForEach<{ type_key: string; event_type: string }>(
      db,
      rows.slice(start, start + KEYS_AT_ONCE).map(({ key }) => key),
      (key) => sql`SELECT type_key, event_type FROM events WHERE type_key = ${key} ORDER BY time_stamp DESC LIMIT 1`,
    );
    for (const { type_key, event_type } of found) spellings.set(type_key, event_type);
  }
  return rows.map((row) => ({ ...row, eventType: spellings.get(row.key) ?? row.key }));
}

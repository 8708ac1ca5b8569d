import sql, { empty } from "sql-template-tag";
import type { Event } from "@/lib/model/event";
import type { Session } from "@/lib/model/session";
import type { Queryable } from "../database";
import { EVENT_COLUMNS, type EventRow, SESSION_COLUMNS, type SessionRow, toEvent, toSession } from "../people/rows";
import type { Selection } from "../search/collections";

export async function latestSessions(db: Queryable, { from, where }: Selection, limit: number): Promise<Session[]> {
  const rows = await db.query<SessionRow>(
    sql`SELECT ${SESSION_COLUMNS} FROM ${from} WHERE ${where} ORDER BY s.time_stamp DESC, s.id LIMIT ${limit}`,
  );
  return rows.map(toSession);
}

/** The first events of each session, in order. `types` are folded; without them events of any type are read. */
export async function eventsOfSessions(db: Queryable, ids: string[], types: string[] | undefined, limit: number) {
  const rows = await db.query<EventRow>(sql`
    SELECT ${EVENT_COLUMNS} FROM (
      SELECT *, row_number() OVER (PARTITION BY session_id ORDER BY time_stamp, id) AS position FROM events
      WHERE session_id = ANY (${ids}::text[]) ${types ? sql`AND type_key = ANY (${types}::text[])` : empty}
    ) e WHERE position <= ${limit} ORDER BY e.time_stamp, e.id`);
  const bySession = new Map<string | null, Event[]>(ids.map((id) => [id, []]));
  for (const row of rows) bySession.get(row.session_id)?.push(toEvent(row));
  return bySession;
}

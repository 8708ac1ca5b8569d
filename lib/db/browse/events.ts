import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { fold } from "@/lib/conditions/fold";
import type { Node } from "@/lib/conditions/tree";
import { whereSql } from "../conditions/compile";
import { EVENTS } from "../conditions/values";
import type { Queryable } from "../database";
import { EVENT_COLUMNS, type EventRow, SESSION_COLUMNS, type SessionRow, toEvent, toSession } from "../people/rows";

export interface EventFilter {
  ids?: string[];
  profileId?: string;
  eventType?: string;
  scope?: string;
  condition?: { node: Node; moment: Moment };
}

/** On `events e`. */
export function eventFilterSql({ ids, profileId, eventType, scope, condition }: EventFilter): Sql {
  const parts = [raw("TRUE")];
  if (ids) parts.push(sql`e.id = ANY (${ids}::text[])`);
  if (profileId) parts.push(sql`e.profile_id = ${profileId}`);
  if (eventType) parts.push(sql`e.type_key = ${fold(eventType)}`);
  if (scope) parts.push(sql`e.scope = ${scope}`);
  if (condition) parts.push(whereSql(condition.node, EVENTS, condition.moment));
  return join(parts, " AND ");
}

interface NewestFirst {
  after?: { at: string; id: string };
  limit: number;
}

function newestFirst(alias: string, { after, limit }: NewestFirst): Sql {
  const [at, id] = [raw(`${alias}.time_stamp`), raw(`${alias}.id`)];
  const onward = after ? sql`${at} <= ${after.at} AND (${at}, ${id}) < (${after.at}, ${after.id})` : raw("TRUE");
  return sql`${onward} ORDER BY ${at} DESC, ${id} DESC LIMIT ${limit}`;
}

export async function selectEvents(db: Queryable, filter: EventFilter, page: NewestFirst) {
  const rows = await db.query<EventRow>(
    sql`SELECT ${EVENT_COLUMNS} FROM events e WHERE ${eventFilterSql(filter)} AND ${newestFirst("e", page)}`,
  );
  return rows.map(toEvent);
}

export async function selectSessions(db: Queryable, profileId: string, page: NewestFirst) {
  const rows = await db.query<SessionRow>(
    sql`SELECT ${SESSION_COLUMNS} FROM sessions s WHERE s.profile_id = ${profileId} AND ${newestFirst("s", page)}`,
  );
  return rows.map(toSession);
}

const RECENT_EVENTS = 20_000;

/** The scopes that the latest events name, whether declared or not. */
export function selectRecentScopes(db: Queryable) {
  return db.query<{ id: string; lastEventAt: Date }>(sql`
    SELECT scope AS id, max(time_stamp) AS "lastEventAt"
    FROM (SELECT scope, time_stamp FROM events ORDER BY time_stamp DESC LIMIT ${RECENT_EVENTS}) recent
    WHERE scope <> '' GROUP BY scope ORDER BY count(*) DESC LIMIT 100`);
}

/**
 * The joins and exits of the write that stored a person's event. They carry the time of that write, which is a little
 * after the event's, so they are the first ones within moments of it and before the person's next request.
 */
export const selectMovesAfter = (db: Queryable, profileId: string, time: Date) =>
  db.query<{ segmentId: string; joined: boolean }>(sql`
    SELECT segment_id AS "segmentId", joined FROM membership_changes m
    WHERE profile_id = ${profileId}
      AND at = (
        SELECT min(at) FROM membership_changes
        WHERE profile_id = ${profileId} AND at BETWEEN ${time} AND ${time}::timestamptz + interval '5 seconds')
      AND NOT EXISTS (SELECT FROM events WHERE profile_id = ${profileId} AND time_stamp > ${time} AND time_stamp <= m.at)
    ORDER BY id`);

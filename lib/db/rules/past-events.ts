import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Node } from "@/lib/conditions/tree";
import type { Event } from "@/lib/model/event";
import { whereSql } from "../conditions/compile";
import { timestamp } from "../conditions/indexed";
import { EVENTS } from "../conditions/values";
import type { Queryable } from "../database";
import { ANONYMOUS, EVENT_COLUMNS, type EventRow, toEvent } from "../people/rows";

// Joins, exits and the starts of sessions are not stored as events, but their own tables hold enough to rebuild them.

const STORED =
  raw(`SELECT profile_id, time_stamp, id, event_type, type_key, session_id, scope, source, target, properties,
  flattened_properties, extra FROM events`);

const moves = (eventType: string, joined: string) =>
  raw(`SELECT profile_id, at, 'move-' || lpad(id::text, 20, '0'), '${eventType}', '${eventType.toLowerCase()}', NULL, NULL, NULL,
    jsonb_build_object('itemId', segment_id, 'itemType', 'segment'), '{}', NULL, NULL FROM membership_changes WHERE ${joined}`);

const REBUILT = {
  segmentEntered: moves("segmentEntered", "joined"),
  segmentLeft: moves("segmentLeft", "NOT joined"),
  // The id sorts a session's start before its first event.
  sessionCreated: raw(`SELECT profile_id, time_stamp, '#' || id, 'sessionCreated', 'sessioncreated', id, scope, NULL,
    jsonb_build_object('itemId', id, 'itemType', 'session', 'scope', scope, 'properties', properties), '{}', NULL, NULL FROM sessions`),
};

export interface PastEvents {
  filter: Node;
  /** Says which of the types that are not stored are wanted too. */
  hears(eventType: string): boolean;
  /** Joins and exits belong to every scope. */
  scope?: string;
  from: number;
  moment: Moment;
}

function matching({ filter, hears, scope, from, moment }: PastEvents): Sql {
  const rebuilt = Object.entries(REBUILT).flatMap(([eventType, rows]) => (hears(eventType) ? [rows] : []));
  const inScope = scope ? sql`(e.scope = ${scope} OR e.type_key IN ('segmententered', 'segmentleft'))` : raw("TRUE");
  return sql`FROM (${join([STORED, ...rebuilt], " UNION ALL ")}) e
    WHERE e.time_stamp BETWEEN ${timestamp(from)} AND ${timestamp(moment.now)}
    AND e.profile_id <> ${ANONYMOUS} AND ${inScope} AND ${whereSql(filter, EVENTS, moment)}`;
}

/** The newest first. */
export async function readPastEvents(db: Queryable, wanted: PastEvents, limit: number): Promise<Event[]> {
  const rows = await db.query<EventRow>(
    sql`SELECT ${EVENT_COLUMNS} ${matching(wanted)} ORDER BY e.time_stamp DESC, e.id COLLATE "C" DESC LIMIT ${limit}`,
  );
  return rows.map(toEvent);
}

export async function countPastEvents(db: Queryable, wanted: PastEvents): Promise<number> {
  const [row] = await db.query<{ count: number }>(sql`SELECT count(*) ${matching(wanted)}`);
  return row?.count ?? 0;
}

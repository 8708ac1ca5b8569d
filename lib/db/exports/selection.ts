import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Node } from "@/lib/conditions/tree";
import type { Event } from "@/lib/model/event";
import type { ExportSelection } from "@/lib/model/export";
import { type Profile, REVOCATIONS } from "@/lib/model/profile";
import { profilesWhere, whereSql } from "../conditions/compile";
import { EVENTS } from "../conditions/values";
import type { Database, Queryable } from "../database";
import { EVENT_COLUMNS, type EventRow, PROFILE_COLUMNS, type ProfileRow, toEvent, toProfile } from "../people/rows";
import { personSearchSql } from "../people/search";
import { streamRows } from "./cursor";

/** The rows to export, as the part of a query from FROM on. */
export interface Selected {
  from: Sql;
  order: Sql;
  limit?: number;
}

/** Tests on `profiles p`. */
function peopleTests({ segment, list, ids, search }: ExportSelection): Sql[] {
  return [
    segment !== undefined && sql`p.id IN (SELECT profile_id FROM memberships WHERE segment_id = ${segment})`,
    list !== undefined && sql`p.system_properties -> 'lists' ? ${list}`,
    ids && sql`p.id = ANY (${ids}::text[] || ARRAY(SELECT profile_id FROM aliases WHERE id = ANY (${ids}::text[])))`,
    search !== undefined && personSearchSql(search),
  ].filter((test) => typeof test === "object");
}

export function selectProfiles(node: Node, selection: ExportSelection, moment: Moment): Selected {
  const { from, where } = profilesWhere(node, moment);
  const tests = join([sql`(${where})`, ...peopleTests(selection)], " AND ");
  return { from: sql`FROM ${from} WHERE ${tests}`, order: raw("p.id"), limit: selection.limit };
}

export function selectEvents(node: Node, selection: ExportSelection, moment: Moment): Selected {
  const people = peopleTests(selection);
  const tests = [sql`(${whereSql(node, EVENTS, moment)})`];
  if (people.length > 0) tests.push(sql`e.profile_id IN (SELECT p.id FROM profiles p WHERE ${join(people, " AND ")})`);
  return {
    from: sql`FROM events e WHERE ${join(tests, " AND ")}`,
    order: raw("e.time_stamp, e.id"),
    limit: selection.limit,
  };
}

const ordered = (columns: Sql, { from, order, limit }: Selected) =>
  sql`SELECT ${columns} ${from} ORDER BY ${order} LIMIT ${limit ?? null}`;
/** Without a limit the order does not change which rows there are. */
const unordered = (columns: Sql, selected: Selected) =>
  selected.limit === undefined ? sql`SELECT ${columns} ${selected.from}` : ordered(columns, selected);

export async function* streamProfiles(db: Database, selected: Selected): AsyncGenerator<Profile[]> {
  for await (const rows of streamRows<ProfileRow>(db, ordered(PROFILE_COLUMNS, selected))) yield rows.map(toProfile);
}

export async function* streamEvents(db: Database, selected: Selected): AsyncGenerator<Event[]> {
  for await (const rows of streamRows<EventRow>(db, ordered(EVENT_COLUMNS, selected))) yield rows.map(toEvent);
}

export interface KeyUse {
  /** `properties` or `consents`; empty for the count of all rows. */
  root: string;
  key: string;
  count: number;
}

const KEYS = {
  profiles: {
    columns: sql`p.properties, p.consents, p.system_properties -> ${REVOCATIONS} AS revocations`,
    roots: ["properties", "consents", "consents"],
    objects: raw("properties, consents, revocations"),
  },
  events: { columns: raw("e.properties"), roots: ["properties"], objects: raw("properties") },
};

/** How many rows are selected, then the keys they have, the most used first. */
export function countKeys(db: Queryable, kind: keyof typeof KEYS, selected: Selected, most: number): Promise<KeyUse[]> {
  const { columns, roots, objects } = KEYS[kind];
  return db.query(sql`
    SELECT root, key, count(*) FROM (${unordered(columns, selected)}) AS selected,
      unnest(${["", ...roots]}::text[], ARRAY['{"": 0}'::jsonb, ${objects}]) AS used (root, object),
      jsonb_object_keys(CASE jsonb_typeof(object) WHEN 'object' THEN object END) AS key
    GROUP BY root, key ORDER BY root <> '', count(*) DESC, key LIMIT ${most + 1}`);
}

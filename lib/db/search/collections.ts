import sql, { raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { fold } from "@/lib/conditions/fold";
import type { Node } from "@/lib/conditions/tree";
import type { Event } from "@/lib/model/event";
import type { Profile, ProfileAlias } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";
import { and, testSql } from "../conditions/comparison";
import { peopleByHistory, profilesWhere, whereSql } from "../conditions/compile";
import { EVENTS, PROFILES, SESSIONS, type Source } from "../conditions/values";
import { EVENT_COLUMNS, PROFILE_COLUMNS, SESSION_COLUMNS, toEvent, toProfile, toSession } from "../people/rows";

/** A column that is never null. */
export interface Column {
  sql: Sql;
  type: "number" | "text" | "time";
}

/** Items of one type, as searches and aggregates read them. */
export interface Collection<Item> {
  source: Source;
  table: Sql;
  /** Narrows the table, as to one person's sessions. */
  only?: Sql;
  columns: Sql;
  /** Takes a row of `columns`, whose shape only the collection knows. */
  toItem(row: never): Item;
  /** The order when none is asked for. It tells any two items apart. */
  order: Column[];
  /** The indexed column behind `timeStamp`. */
  timeStamp?: Column;
  /** A jsonb of all that a text search looks in. */
  searchable: Sql;
}

const column = (name: string, type: Column["type"]): Column => ({ sql: raw(name), type });

export const profiles: Collection<Profile> = {
  source: PROFILES,
  table: raw("profiles p"),
  columns: PROFILE_COLUMNS,
  toItem: toProfile,
  order: [column("p.created_at", "time"), column("p.id", "text")],
  searchable: raw("jsonb_build_array(p.id, p.properties)"),
};

export const sessions: Collection<Session> = {
  source: SESSIONS,
  table: raw("sessions s"),
  columns: SESSION_COLUMNS,
  toItem: toSession,
  order: [column("s.time_stamp", "time"), column("s.id", "text")],
  timeStamp: column("s.time_stamp", "time"),
  searchable: raw("jsonb_build_array(s.id, s.profile_id, s.scope, s.properties, s.profile -> 'properties')"),
};

export const events: Collection<Event> = {
  source: EVENTS,
  table: raw("events e"),
  columns: EVENT_COLUMNS,
  toItem: toEvent,
  order: [column("e.time_stamp", "time"), column("e.id", "text"), column("e.profile_id", "text")],
  timeStamp: column("e.time_stamp", "time"),
  searchable: raw(`jsonb_build_array(e.id, e.profile_id, e.session_id, e.event_type, e.scope, e.source, e.target,
    e.properties, e.flattened_properties)`),
};

const toTheSecond = (name: string) => `to_char(${name} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`;
const ALIAS = raw(`jsonb_build_object('itemId', a.id, 'itemType', 'profileAlias', 'profileID', a.profile_id,
  'clientID', a.client_id, 'creationTime', ${toTheSecond("a.created_at")}, 'modifiedTime', ${toTheSecond("a.updated_at")})`);

export const aliases: Collection<ProfileAlias> = {
  source: { item: "other", document: ALIAS },
  table: raw("aliases a"),
  columns: sql`${ALIAS} AS alias`,
  toItem: ({ alias }: { alias: ProfileAlias }) => alias,
  order: [column("a.id", "text")],
  searchable: raw("jsonb_build_array(a.id, a.profile_id, a.client_id)"),
};

/** Items that are at hand, such as definitions. They are sent along, so that every search has one meaning. */
export const listed = <Item>(items: readonly Item[]): Collection<Item> => ({
  source: { item: "other", document: raw("listed.item") },
  table: sql`jsonb_array_elements(${JSON.stringify(items)}::jsonb) WITH ORDINALITY AS listed(item, position)`,
  columns: raw("listed.item"),
  toItem: ({ item }: { item: Item }) => item,
  order: [column("listed.position", "number")],
  searchable: raw("listed.item"),
});

export const sessionsOf = (profileId: string) => ({ ...sessions, only: sql`s.profile_id = ${profileId}` });

export const eventsOf = (profileId: string) => ({ ...events, only: sql`e.profile_id = ${profileId}` });

export const aliasesOf = (profileId: string) => ({ ...aliases, only: sql`a.profile_id = ${profileId}` });

export const membersOf = (segmentId: string) => ({
  ...profiles,
  only: sql`p.id IN (SELECT profile_id FROM memberships WHERE segment_id = ${segmentId})`,
});

export const eventWithId = (id: string) => ({ ...events, only: sql`e.id = ${id}` });

/** Of any type when none is given. */
export const eventsOfSession = (sessionId: string, types: string[]) => ({
  ...events,
  only: sql`e.session_id = ${sessionId} AND (${types.length === 0} OR e.type_key = ANY (${types.map(fold)}))`,
});

export interface Filter {
  node: Node;
  /** Folded. Each must be part of some value. */
  words?: string[];
  moment: Moment;
}

/** The items of a collection that pass a filter, for `SELECT … FROM ${from} WHERE ${where}`. */
export interface Selection<Item = unknown> {
  collection: Collection<Item>;
  from: Sql;
  where: Sql;
  moment: Moment;
  /** Where it is had without reading any profile: a query for the ids of these profiles, and of some that are gone. */
  profileIds?: Sql;
}

export function select<Item>(collection: Collection<Item>, { node, words = [], moment }: Filter): Selection<Item> {
  const { source, table, only, searchable } = collection;
  const { from, where } =
    source.item === "profile" ? profilesWhere(node, moment) : { from: table, where: whereSql(node, source, moment) };
  const values = sql`jsonb_path_query_array(${searchable}, 'strict $.** ? (@.type() == "string" || @.type() == "number")')`;
  const hasWords = words.map((word) =>
    testSql({ kind: "substring", at: "anywhere", fragments: [word] }, values, moment.timeZone),
  );
  const isAnyProfile = source.item === "profile" && !only && words.length === 0;
  const profileIds = isAnyProfile ? peopleByHistory(node, moment) : undefined;
  return { collection, from, where: and([...(only ? [only] : []), where, ...hasWords]), moment, profileIds };
}

import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Tally } from "@/lib/conditions/tally";
import type { HistoryNode } from "@/lib/conditions/tree";
import type { Profile } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";
import { type TallyOptions, tallySql } from "../conditions/history";
import type { Queryable } from "../database";
import { PROFILE_COLUMNS, type ProfileRow, SESSION_COLUMNS, type SessionRow, toProfile, toSession } from "./rows";

/** By the id that was asked for, which may be an alias. */
export async function readProfiles(db: Queryable, ids: string[]): Promise<Map<string, Profile>> {
  // Aliases are sharded by their own id, so they are looked up apart from the profiles.
  const aliases = sql`(SELECT jsonb_object_agg(id, profile_id) FROM aliases WHERE id = ANY (${ids}::text[]))`;
  const rows = await db.query<ProfileRow & { asked: string }>(sql`
    SELECT asked, ${PROFILE_COLUMNS} FROM unnest(${ids}::text[]) AS asked
    JOIN profiles p ON p.id = coalesce(${aliases} ->> asked, asked)`);
  return new Map(rows.map((row) => [row.asked, toProfile(row)]));
}

export const readProfile = async (db: Queryable, id: string) => (await readProfiles(db, [id])).get(id);

export async function readSessions(db: Queryable, ids: string[]): Promise<Map<string, Session>> {
  const rows = await db.query<SessionRow>(sql`
    WITH owners AS MATERIALIZED (SELECT * FROM session_owners WHERE session_id = ANY (${ids}::text[]))
    SELECT ${SESSION_COLUMNS} FROM owners o JOIN sessions s ON s.profile_id = o.profile_id AND s.id = o.session_id`);
  return new Map(rows.map((row) => [row.id, toSession(row)]));
}

export const readSession = async (db: Queryable, id: string) => (await readSessions(db, [id])).get(id);

export interface TallyRequest extends TallyOptions {
  node: HistoryNode;
  profileIds: string[];
}

/** A FROM item with a request's people in the column `person`. */
type People = (request: TallyRequest) => Sql;

const listed: People = ({ profileIds }) => sql`unnest(${profileIds}::text[]) AS person`;

// Citus takes a subquery to the shards only beside a sharded table.
const withProfile: People = ({ profileIds }) =>
  sql`(SELECT id AS person FROM profiles WHERE id = ANY (${profileIds}::text[])) people`;
const withHistory: People = ({ node, profileIds }) => sql`(
  SELECT DISTINCT profile_id AS person FROM ${raw(node.kind === "count" ? `${node.of}s` : "events")}
  WHERE profile_id = ANY (${profileIds}::text[])) people`;

/** For each request, the tally of each of its people's stored history. Someone who has none may be left out. */
export async function readTallies(
  db: Queryable,
  requests: TallyRequest[],
  moment: Moment,
): Promise<Map<string, Tally>[]> {
  const tallies = requests.map(() => new Map<string, Tally>());
  // A history can outlive its profile, but finding people by it reads all of it, so that is tried last.
  for (const people of (await db.hasCitus()) ? [withProfile, withHistory] : [listed]) {
    const selects = requests.flatMap((request, index) => {
      const profileIds = request.profileIds.filter((id) => !tallies[index]?.has(id));
      if (profileIds.length === 0) return [];
      return sql`SELECT ${index}::int AS request, person, ${tallySql(request.node, raw("person"), moment, request)} AS tally
        FROM ${people({ ...request, profileIds })}`;
    });
    if (selects.length === 0) break;
    const rows = await db.query<{ request: number; person: string; tally: Tally }>(join(selects, " UNION ALL "));
    for (const { request, person, tally } of rows) tallies[request]?.set(person, tally);
  }
  return tallies;
}

/** For `History.tallies`: all that the nodes need to know of one person, with counts in full. */
export async function readHistory(db: Queryable, profileId: string, nodes: HistoryNode[], moment: Moment) {
  const requests = nodes.map((node) => ({ node, profileIds: [profileId], exact: true }));
  const tallies = await readTallies(db, requests, moment);
  return { tallies: new Map(nodes.map((node, index) => [node, tallies[index]?.get(profileId) ?? { count: 0 }])) };
}

/** The ids of the profiles that have each merge key, in a fixed order. */
export async function readHolders(db: Queryable, keys: string[]): Promise<Map<string, string[]>> {
  const rows = await db.query<{ key: string; ids: string[] }>(sql`
    SELECT key, array_agg(id ORDER BY created_at, id) AS ids FROM (
      SELECT key, id, created_at FROM unnest(${[...new Set(keys)]}::text[]) AS key JOIN profiles ON merge_keys @> ARRAY[key] OFFSET 0
    ) holders GROUP BY key`);
  return new Map(rows.map(({ key, ids }) => [key, ids]));
}

import sql, { join, raw } from "sql-template-tag";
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
  const rows = await db.query<ProfileRow & { asked: string }>(sql`
    SELECT asked, ${PROFILE_COLUMNS} FROM unnest(${ids}::text[]) AS asked
    JOIN profiles p ON p.id = coalesce((SELECT profile_id FROM aliases WHERE id = asked), asked)`);
  return new Map(rows.map((row) => [row.asked, toProfile(row)]));
}

export const readProfile = async (db: Queryable, id: string) => (await readProfiles(db, [id])).get(id);

export async function readSessions(db: Queryable, ids: string[]): Promise<Map<string, Session>> {
  const rows = await db.query<SessionRow>(sql`
    SELECT ${SESSION_COLUMNS} FROM session_owners o JOIN sessions s ON s.profile_id = o.profile_id AND s.id = o.session_id
    WHERE o.session_id = ANY (${ids}::text[])`);
  return new Map(rows.map((row) => [row.id, toSession(row)]));
}

export const readSession = async (db: Queryable, id: string) => (await readSessions(db, [id])).get(id);

export interface TallyRequest extends TallyOptions {
  node: HistoryNode;
  profileIds: string[];
}

/** For each request, the tally of each of its people's stored history. */
export async function readTallies(
  db: Queryable,
  requests: TallyRequest[],
  moment: Moment,
): Promise<Map<string, Tally>[]> {
  if (requests.length === 0) return [];
  const selects = requests.map(
    ({ node, profileIds, ...options }, index) => sql`
      SELECT ${index}::int AS request, person, ${tallySql(node, raw("person"), moment, options)} AS tally
      FROM unnest(${profileIds}::text[]) AS person`,
  );
  const rows = await db.query<{ request: number; person: string; tally: Tally }>(join(selects, " UNION ALL "));
  const tallies = requests.map(() => new Map<string, Tally>());
  for (const { request, person, tally } of rows) tallies[request]?.set(person, tally);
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
    SELECT key, ARRAY(SELECT id FROM (SELECT id, created_at FROM profiles WHERE merge_keys @> ARRAY[key] OFFSET 0) holder
      ORDER BY created_at, id) AS ids
    FROM unnest(${keys}::text[]) AS key`);
  return new Map(rows.map(({ key, ids }) => [key, ids]));
}

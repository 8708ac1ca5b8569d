// The bulk writes of a move from Unomi that an import has no need of.
import sql from "sql-template-tag";
import type { ProfileAlias } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";
import type { Queryable } from "../database";
import { sessionRow } from "../people/rows";
import { insertRows } from "../writes/insert";

/** The profile that each of these ids is an alias of, for those that are. */
export async function readMasters(db: Queryable, ids: string[]): Promise<Map<string, string>> {
  const rows = await db.query<{ id: string; profile_id: string }>(
    sql`SELECT id, profile_id FROM aliases WHERE id = ANY (${ids}::text[])`,
  );
  return new Map(rows.map(({ id, profile_id }) => [id, profile_id]));
}

export async function profileIdsAfter(db: Queryable, after: string, limit: number): Promise<string[]> {
  const rows = await db.query<{ id: string }>(
    sql`SELECT id FROM profiles WHERE id > ${after} ORDER BY id LIMIT ${limit}`,
  );
  return rows.map(({ id }) => id);
}

async function insert(db: Queryable, table: string, rows: object[], onConflict?: string): Promise<void> {
  for (const statement of insertRows(table, rows, onConflict)) await db.query(statement);
}

export function insertAliases(db: Queryable, aliases: ProfileAlias[], now: Date): Promise<void> {
  const dateOf = (time: string | number) => new Date(new Date(time).getTime() || now);
  const rows = aliases.map(({ itemId, profileID, clientID, creationTime, modifiedTime }) => ({
    id: itemId,
    profile_id: profileID,
    client_id: clientID,
    created_at: dateOf(creationTime),
    updated_at: dateOf(modifiedTime),
  }));
  return insert(db, "aliases", rows, "ON CONFLICT DO NOTHING");
}

/** `replaced` are as they were read. One that has changed since stays, and the insert then fails on its key. */
export async function writeSessions(db: Queryable, sessions: Session[], replaced: Session[]): Promise<void> {
  for (const { profile_id, id, version } of replaced.map(sessionRow)) {
    const gone = await db.query(sql`
      DELETE FROM sessions WHERE profile_id = ${profile_id} AND id = ${id} AND version < ${version} RETURNING id`);
    if (gone.length > 0) await db.query(sql`DELETE FROM session_owners WHERE session_id = ${id}`);
  }
  const rows = sessions.map(sessionRow);
  const owners = rows.map(({ id, profile_id }) => ({ session_id: id, profile_id }));
  await insert(db, "session_owners", owners);
  await insert(db, "sessions", rows);
}

export interface Firing {
  profile_id: string;
  rule_id: string;
  key: string;
  at: string;
}

export const insertFirings = (db: Queryable, firings: Firing[]) =>
  insert(db, "rule_firings", firings, "ON CONFLICT DO NOTHING");

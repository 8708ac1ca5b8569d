import sql, { type Sql } from "sql-template-tag";
import { timestamp } from "../conditions/indexed";
import type { Connections, Queryable } from "../database";
import { deletePeople } from "./erase";

// Each delete takes one chunk and says how much it took, so that no transaction is long.

export const CHUNK_SIZE = 2000;

const oldEvents = (before: number) => sql`events WHERE time_stamp < ${timestamp(before)}`;

const oldSessions = (before: number) => sql`
  sessions WHERE time_stamp < ${timestamp(before)} AND coalesce(last_event_date, time_stamp) < ${timestamp(before)}`;

/**
 * Visitors who never said who they are and have not been back. Whoever was only imported or saved has no visit.
 * Aliases are sharded by their own id, so their people are gathered first.
 */
const forgottenVisitors = (before: number, identifiers: string[]) => sql`
  profiles p WHERE search IS NULL AND coalesce(cardinality(merge_keys), 0) = 0 AND NOT properties ?| ${identifiers}
    AND portrait_instant(coalesce(properties -> 'lastVisit', properties -> 'firstVisit'), 'UTC') < ${before}
    AND NOT portrait_exists(system_properties -> 'lists')
    AND NOT EXISTS (SELECT FROM (SELECT DISTINCT profile_id FROM aliases) aliased WHERE aliased.profile_id = p.id)
    AND NOT EXISTS (SELECT FROM events WHERE profile_id = p.id AND time_stamp >= ${timestamp(before)})`;

async function countOf(db: Queryable, rows: Sql): Promise<number> {
  const [row] = await db.query<{ count: number }>(sql`SELECT count(*) FROM ${rows}`);
  return row?.count ?? 0;
}

export const countOldEvents = (db: Queryable, before: number) => countOf(db, oldEvents(before));
export const countOldSessions = (db: Queryable, before: number) => countOf(db, oldSessions(before));
export const countForgottenVisitors = (db: Queryable, before: number, identifiers: string[]) =>
  countOf(db, forgottenVisitors(before, identifiers));

export interface Deleted {
  count: number;
  /** Whose history has changed. Their versions have been raised. */
  profileIds: string[];
}

/** `steps` must name the deleted rows `gone`. */
async function deleteHistory(db: Queryable, steps: Sql): Promise<Deleted> {
  const [row] = await db.query<Deleted>(sql`
    WITH ${steps}, owners AS (
      UPDATE profiles SET version = version + 1 WHERE id IN (SELECT profile_id FROM gone) RETURNING id)
    SELECT (SELECT count(*) FROM gone) AS count, ARRAY(SELECT id FROM owners) AS "profileIds"`);
  return row ?? { count: 0, profileIds: [] };
}

export const deleteOldEvents = (db: Queryable, before: number) =>
  deleteHistory(
    db,
    sql`gone AS (
      DELETE FROM events WHERE (profile_id, time_stamp, id) IN (
        SELECT profile_id, time_stamp, id FROM ${oldEvents(before)} LIMIT ${CHUNK_SIZE})
      RETURNING profile_id)`,
  );

export const deleteOldSessions = (db: Queryable, before: number) =>
  deleteHistory(
    db,
    sql`gone AS (
      DELETE FROM ${oldSessions(before)} AND (profile_id, id) IN (
        SELECT profile_id, id FROM ${oldSessions(before)} LIMIT ${CHUNK_SIZE})
      RETURNING profile_id, id
    ), unowned AS (DELETE FROM session_owners WHERE session_id IN (SELECT id FROM gone))`,
  );

/** Goes on from the id `after`, and returns the last id that it looked at, if any. */
export function deleteForgottenVisitors(db: Connections, before: number, identifiers: string[], after: string) {
  return db.transaction(async (transaction) => {
    // The version spares someone who comes back at this very moment.
    const [chunk] = await transaction.query<{ deleted: string[]; last: string | null }>(sql`
      WITH found AS (
        SELECT id, version FROM ${forgottenVisitors(before, identifiers)} AND id > ${after} ORDER BY id LIMIT ${CHUNK_SIZE}
      ), gone AS (DELETE FROM profiles WHERE (id, version) IN (SELECT * FROM found) RETURNING id)
      SELECT ARRAY(SELECT id FROM gone) AS deleted, (SELECT max(id) FROM found) AS last`);
    if (chunk?.deleted.length) await deletePeople(transaction, chunk.deleted);
    return chunk?.last ?? undefined;
  });
}

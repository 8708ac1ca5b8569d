import sql from "sql-template-tag";
import { fold } from "@/lib/conditions/fold";
import type { Profile } from "@/lib/model/profile";
import type { Queryable } from "../database";
import { readProfile } from "../people/read";
import { ANONYMOUS } from "../people/rows";
import { deleteRowsOf, personTables } from "./tables";

/**
 * Holds the person until the transaction ends, and makes any write that was prepared before it start again.
 * It must come first: the statements after it then see all that such writes have committed.
 */
export async function holdPerson(transaction: Queryable, id: string): Promise<Profile | undefined> {
  for (;;) {
    const found = await readProfile(transaction, id);
    if (!found) return undefined;
    const held = await transaction.query(
      sql`UPDATE profiles SET version = version + 1 WHERE id = ${found.itemId} RETURNING id`,
    );
    // No row means that a merge has just absorbed the profile, and the id now leads elsewhere.
    if (held.length > 0) return readProfile(transaction, found.itemId);
  }
}

/** The ids by which a person is known besides their own: their aliases, and their sessions. */
export async function readOtherIds(db: Queryable, profileId: string) {
  const [row] = await db.query<{ aliases: string[]; sessions: string[] }>(sql`
    SELECT ARRAY(SELECT id FROM aliases WHERE profile_id = ${profileId}) AS aliases,
      ARRAY(SELECT id FROM sessions WHERE profile_id = ${profileId}) AS sessions`);
  return row ?? { aliases: [], sessions: [] };
}

/** The profiles, and their rows in every table. */
export async function deletePeople(transaction: Queryable, profileIds: string[]): Promise<void> {
  const theirSessions = sql`SELECT id FROM sessions WHERE profile_id = ANY (${profileIds})`;
  await transaction.query(sql`DELETE FROM profiles WHERE id = ANY (${profileIds})`);
  await transaction.query(sql`DELETE FROM events WHERE session_id IN (${theirSessions}) AND profile_id = ${ANONYMOUS}`);
  await transaction.query(sql`DELETE FROM session_owners WHERE session_id IN (${theirSessions})`);
  await deleteRowsOf(transaction, await personTables(transaction), profileIds);
}

/** What a person is and did. Every other table is taken for a log, which may repeat values the profile has lost. */
const NOT_LOGS = ["aliases", "sessions", "events", "memberships", "scores", "watched_profiles"];

export async function deleteLogs(transaction: Queryable, profileId: string, spared: string[] = []): Promise<void> {
  const logs = (await personTables(transaction)).filter(({ name }) => ![...NOT_LOGS, ...spared].includes(name));
  await deleteRowsOf(transaction, logs, [profileId]);
}

export async function deleteAliases(transaction: Queryable, profileId: string, ids: string[]): Promise<void> {
  await transaction.query(sql`DELETE FROM aliases WHERE profile_id = ${profileId} AND id = ANY (${ids})`);
}

/**
 * Rows that speak of a person but are filed under someone else or under nobody. `values` are what else singles the
 * person out, such as an email address. Returns the profiles that lost events.
 */
export async function deleteMentions(transaction: Queryable, ids: string[], values: string[]): Promise<string[]> {
  await transaction.query(sql`DELETE FROM merges WHERE absorbed_id = ANY (${ids})`);

  const mentions = [...ids, ...values].map((value) => JSON.stringify(value));
  for (const [table, text] of [
    [sql`refused_events`, sql`excerpt || reason`],
    [sql`import_rejections`, sql`cells::text || message`],
  ]) {
    await transaction.query(sql`
      DELETE FROM ${table} WHERE EXISTS (
        SELECT FROM unnest(${mentions}::text[]) AS mention WHERE strpos(lower(${text}), lower(mention)) > 0)`);
  }

  const senders = await transaction.query<{ id: string }>(sql`
    WITH aimed AS (
      DELETE FROM events WHERE type_key = ${fold("updateProperties")} AND properties ->> 'targetId' = ANY (${ids})
      RETURNING profile_id, id
    ), runs AS (DELETE FROM rule_runs WHERE (profile_id, event_id) IN (SELECT * FROM aimed))
    UPDATE profiles SET version = version + 1 WHERE id IN (SELECT profile_id FROM aimed) RETURNING id`);
  return senders.map(({ id }) => id);
}

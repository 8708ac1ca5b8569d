import sql, { raw } from "sql-template-tag";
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

export async function readAliasIds(db: Queryable, profileId: string): Promise<string[]> {
  const rows = await db.query<{ id: string }>(sql`SELECT id FROM aliases WHERE profile_id = ${profileId}`);
  return rows.map(({ id }) => id);
}

/** The profiles, and their rows in every table. A visit that was anonymous only in part goes whole. */
export async function deletePeople(transaction: Queryable, profileIds: string[]): Promise<void> {
  await transaction.query(sql`DELETE FROM profiles WHERE id = ANY (${profileIds})`);
  await transaction.query(sql`
    WITH theirs AS (
      SELECT id FROM sessions WHERE profile_id = ANY (${profileIds})
      UNION SELECT id FROM sessions WHERE profile_id = ${ANONYMOUS}
        AND id IN (SELECT session_id FROM events WHERE profile_id = ANY (${profileIds}))
    ), anonymous_events AS (DELETE FROM events WHERE profile_id = ${ANONYMOUS} AND session_id IN (SELECT id FROM theirs)
    ), anonymous_sessions AS (DELETE FROM sessions WHERE profile_id = ${ANONYMOUS} AND id IN (SELECT id FROM theirs))
    DELETE FROM session_owners WHERE session_id IN (SELECT id FROM theirs)`);
  await deleteRowsOf(transaction, await personTables(transaction), profileIds);
}

/** A merge that was undone stays filed under the other profile, with a copy of this one. */
const deleteUndoneMerges = (transaction: Queryable, ids: string[]) =>
  transaction.query(sql`DELETE FROM merges WHERE absorbed_id = ANY (${ids})`);

/** What a person is and did. Every other table is taken for a log, which may repeat values the profile has lost. */
const NOT_LOGS = ["aliases", "sessions", "events", "memberships", "scores", "watched_profiles"];

export async function deleteLogs(transaction: Queryable, profileId: string, spared: string[] = []): Promise<void> {
  const logs = (await personTables(transaction)).filter(({ name }) => ![...NOT_LOGS, ...spared].includes(name));
  await deleteRowsOf(transaction, logs, [profileId]);
  await deleteUndoneMerges(transaction, [profileId]);
}

export async function deleteAliases(transaction: Queryable, profileId: string, ids: string[]): Promise<void> {
  await transaction.query(sql`DELETE FROM aliases WHERE profile_id = ${profileId} AND id = ANY (${ids})`);
}

/** Where logs hold text that may belong to anyone. */
const LOOSE_TEXTS = [
  { table: "refused_events", text: "excerpt || reason" },
  { table: "deliveries", text: "message::text", only: `profile_id = '${ANONYMOUS}'` },
  { table: "rule_runs", text: "changes::text", only: `profile_id = '${ANONYMOUS}'` },
];

const SHORTEST_BARE_MENTION = 8;

/** The value as a whole word, so that bo@ is not found in jimbo@. A short one must fill a pair of quotes. */
function patternFor(value: string): string {
  const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return value.length < SHORTEST_BARE_MENTION ? `"${literal}"` : `(?<![\\w.+-])${literal}(?![\\w@-]|\\.\\w)`;
}

/**
 * Rows that speak of a person but are filed under someone else or under nobody. `values` are what else singles the
 * person out, such as an email address. Returns the profiles that lost events.
 */
export async function deleteMentions(transaction: Queryable, ids: string[], values: string[]): Promise<string[]> {
  await deleteUndoneMerges(transaction, ids);

  const mentions = [...ids, ...values];
  for (const { table, text, only = "TRUE" } of LOOSE_TEXTS) {
    // The plain search rules out nearly every row before the pattern is tried.
    await transaction.query(sql`
      DELETE FROM ${raw(table)} WHERE ${raw(only)} AND EXISTS (
        SELECT FROM unnest(${mentions}::text[], ${mentions.map(patternFor)}::text[]) AS mention(value, pattern)
        WHERE CASE WHEN strpos(lower(${raw(text)}), lower(value)) > 0 THEN ${raw(text)} ~* pattern END)`);
  }

  const senders = await transaction.query<{ id: string }>(sql`
    WITH aimed AS (
      DELETE FROM events WHERE type_key = ${fold("updateProperties")} AND properties ->> 'targetId' = ANY (${ids})
      RETURNING profile_id, id
    ), runs AS (DELETE FROM rule_runs WHERE (profile_id, event_id) IN (SELECT * FROM aimed))
    UPDATE profiles SET version = version + 1 WHERE id IN (SELECT profile_id FROM aimed) RETURNING id`);
  return senders.map(({ id }) => id);
}

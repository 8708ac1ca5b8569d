import sql, { empty, raw } from "sql-template-tag";
import type { Draft, SessionDraft } from "@/lib/engine/draft";
import { formatTimeStamp } from "@/lib/model/instant";
import type { Queryable } from "../database";
import { MERGE_KEY_LOCKS } from "../locks";
import { readHolders } from "../people/read";
import { ANONYMOUS, profileRow, sessionRow } from "../people/rows";
import { recordsOf } from "./insert";

// The first half of a commit: writing the profiles and sessions, each only if it is still as the draft read it.
// Every function gives the drafts for which that was not so.

interface Owned<Value> {
  draft: Draft;
  value: Value;
}

// Rows are taken in one order by every process, which keeps deadlocks rare.
const byId = (a: { id: string }, b: { id: string }) => (a.id < b.id ? -1 : 1);

function losersAmong<Value extends { id: string }>(wanted: Owned<Value>[], won: { id: string }[]): Draft[] {
  const ids = new Set(won.map(({ id }) => id));
  return wanted.filter(({ value }) => !ids.has(value.id)).map(({ draft }) => draft);
}

const PROFILE_RECORD =
  raw(`(id text, version int, properties jsonb, system_properties jsonb, consents jsonb, extra jsonb,
  search_words text[], merge_keys text[], created_at timestamptz)`);

export async function claimProfiles(transaction: Queryable, drafts: Draft[]): Promise<Draft[]> {
  const people = drafts.flatMap((draft) =>
    [...draft.people.values()].filter((person) => person.mustBeWritten).map((value) => ({ draft, value })),
  );
  const rowsOf = (isStored: boolean) =>
    people
      .filter(({ value }) => (value.origin === "stored") === isStored)
      .map(({ draft, value }) => ({
        version: value.original.version,
        created_at: isStored ? undefined : formatTimeStamp(draft.moment.now),
        ...profileRow(value.profile),
      }))
      .sort(byId);
  const [changed, created] = [rowsOf(true), rowsOf(false)];
  const records = (rows: object[]) => sql`jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) AS r ${PROFILE_RECORD}`;
  if (people.length === 0) return [];

  const won = await transaction.query<{ id: string }>(sql`
    WITH changed AS (
      UPDATE profiles p SET version = p.version + 1, properties = r.properties, system_properties = r.system_properties,
        consents = r.consents, extra = r.extra, search = array_to_tsvector(r.search_words), merge_keys = r.merge_keys,
        updated_at = now()
      FROM ${records(changed)}
      WHERE p.id = r.id AND p.version = r.version AND p.id = ANY (${changed.map(({ id }) => id)}::text[])
      RETURNING p.id
    ), created AS (
      INSERT INTO profiles (id, properties, system_properties, consents, extra, search, merge_keys, created_at)
      SELECT id, properties, system_properties, consents, extra, array_to_tsvector(search_words), merge_keys, created_at
      FROM ${records(created)} ON CONFLICT DO NOTHING
      RETURNING id
    )
    SELECT id FROM changed UNION ALL SELECT id FROM created`);
  return losersAmong(people, won);
}

/** An id that was unknown when a draft made a profile for it may have become an alias since. */
export async function checkNamesAreFree(transaction: Queryable, drafts: Draft[]): Promise<Draft[]> {
  const namesOf = (draft: Draft) =>
    [...draft.people.values()].flatMap(({ id, origin }) => (origin === "named" ? [id] : []));
  const names = drafts.flatMap(namesOf);
  if (names.length === 0) return [];
  const taken = await transaction.query<{ id: string }>(sql`SELECT id FROM aliases WHERE id = ANY (${names}::text[])`);
  return drafts.filter((draft) => taken.some(({ id }) => namesOf(draft).includes(id)));
}

const ownerOf = ({ ownerId }: SessionDraft) => ownerId ?? ANONYMOUS;
const storedOwnerOf = ({ stored }: SessionDraft) => stored?.profileId ?? ANONYMOUS;

export async function claimSessions(transaction: Queryable, drafts: Draft[]): Promise<Draft[]> {
  const sessions = drafts.flatMap((draft) =>
    [...draft.sessions]
      .filter(([, entry]) => entry.session !== entry.stored)
      .map(([id, entry]) => ({ draft, value: { id, entry } })),
  );
  if (sessions.length === 0) return [];
  const entries = sessions
    .map(({ value }) => value)
    .sort(byId)
    .map(({ entry }) => entry);
  const rowsOf = (some: SessionDraft[]) =>
    some.map((entry) => ({ ...sessionRow(entry.session), profile_id: ownerOf(entry) }));
  const created = entries.filter(({ stored }) => !stored);
  const changed = entries.filter((entry) => entry.stored && storedOwnerOf(entry) === ownerOf(entry));
  const moved = entries.filter((entry) => entry.stored && storedOwnerOf(entry) !== ownerOf(entry));
  const left = moved.map((entry) => ({
    profile_id: storedOwnerOf(entry),
    id: entry.session.itemId,
    version: entry.stored?.version,
  }));

  // A session that changes hands is deleted and inserted, as its owner is what the table is sharded by.
  const moving = sql`, left_behind AS (
      DELETE FROM sessions s USING ${recordsOf("sessions", left)} r
      WHERE (s.profile_id, s.id, s.version) = (r.profile_id, r.id, r.version) RETURNING s.id
    ), moved AS (
      INSERT INTO sessions SELECT * FROM ${recordsOf("sessions", rowsOf(moved))} WHERE id IN (SELECT id FROM left_behind)
      RETURNING id, profile_id
    ), handed_over AS (
      UPDATE session_owners SET profile_id = moved.profile_id FROM moved WHERE session_id = moved.id
    )`;
  const won = await transaction.query<{ id: string }>(sql`
    WITH fresh AS MATERIALIZED (SELECT * FROM ${recordsOf("sessions", rowsOf(created))}), owned AS (
      INSERT INTO session_owners (session_id, profile_id) SELECT id, profile_id FROM fresh ON CONFLICT DO NOTHING
      RETURNING session_id
    ), created AS (
      INSERT INTO sessions SELECT * FROM fresh WHERE id IN (SELECT session_id FROM owned) RETURNING id
    ), changed AS (
      UPDATE sessions s SET version = r.version, scope = r.scope, time_stamp = r.time_stamp,
        last_event_date = r.last_event_date, size = r.size, duration = r.duration, properties = r.properties,
        system_properties = r.system_properties, profile = r.profile, extra = r.extra
      FROM ${recordsOf("sessions", rowsOf(changed))} r
      WHERE s.profile_id = r.profile_id AND s.id = r.id AND s.version = r.version - 1
        AND s.profile_id = ANY (${changed.map(ownerOf)}::text[])
      RETURNING s.id
    ) ${moved.length > 0 ? moving : empty}
    SELECT id FROM created UNION ALL SELECT id FROM changed ${moved.length > 0 ? sql`UNION ALL SELECT id FROM moved` : empty}`);
  return losersAmong(sessions, won);
}

/** Two first logins of one person must not both find nobody: the second waits here, and then sees the first. */
export async function claimMergeKeys(transaction: Queryable, drafts: Draft[]): Promise<Draft[]> {
  const keys = drafts.flatMap((draft) => [...draft.holders.keys()]).sort();
  if (keys.length === 0) return [];
  await transaction.query(
    sql`SELECT pg_advisory_xact_lock(${MERGE_KEY_LOCKS}, hashtext(key)) FROM unnest(${keys}::text[]) AS key`,
  );
  const holders = await readHolders(transaction, keys);
  return drafts.filter((draft) =>
    [...draft.holders].some(([key, ids]) => String(holders.get(key) ?? []) !== String(ids)),
  );
}

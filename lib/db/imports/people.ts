// The bulk writes of an import. Each throws `Overtaken` when someone else changed a person since they were read.

import sql from "sql-template-tag";
import type { Event } from "@/lib/model/event";
import { type Consent, consentKey, DEFAULT_CLIENT_ID, type Profile } from "@/lib/model/profile";
import { type Queryable, sqlState, type Transaction } from "../database";
import { eventRow, profileRow } from "../people/rows";
import { arrayText, copyInto, tsvectorText } from "./copy";

class Overtaken extends Error {}

const UNIQUE_VIOLATION = "23505";
const DEADLOCK = "40P01";
const LOCK_NOT_AVAILABLE = "55P03";

/** Whether the batch only has to be worked out again. */
export const wasOvertaken = (error: unknown) =>
  error instanceof Overtaken || [UNIQUE_VIOLATION, DEADLOCK, LOCK_NOT_AVAILABLE].includes(sqlState(error) ?? "");

/**
 * A batch gives up on a lock sooner than PostgreSQL looks for deadlocks, so that it is never tracking that loses one.
 * It need not wait for the disk: if a crash takes it, the import's progress goes back with it.
 */
export async function beginBatch(transaction: Queryable): Promise<void> {
  await transaction.query(sql`SET LOCAL lock_timeout = '300ms'; SET LOCAL synchronous_commit = off`);
}

function expectAll(written: { count: number }[], wanted: number): void {
  if (written[0]?.count !== wanted) throw new Overtaken();
}

/** `knownSince` may date a profile from before now. */
export function insertProfiles(
  transaction: Transaction,
  profiles: Profile[],
  now: Date,
  knownSince?: (profile: Profile) => Date | undefined,
): Promise<void> {
  const target = "profiles (id, properties, system_properties, consents, extra, search, merge_keys, created_at)";
  const createdAt = now.toISOString();
  return copyInto(transaction, target, profiles, (profile) => {
    const { id, properties, system_properties, consents, extra, search_words, merge_keys } = profileRow(profile);
    const indexed = [search_words && tsvectorText(search_words), merge_keys && arrayText(merge_keys)];
    return [
      id,
      properties,
      system_properties,
      consents,
      extra,
      ...indexed,
      knownSince?.(profile)?.toISOString() ?? createdAt,
    ];
  });
}

export async function updateProfiles(db: Queryable, profiles: Profile[]): Promise<void> {
  if (profiles.length === 0) return;
  const rows = profiles.map((profile) => ({ ...profileRow(profile), version: profile.version }));
  const written = await db.query<{ count: number }>(sql`
    WITH written AS (
      UPDATE profiles p SET properties = r.properties, system_properties = r.system_properties, consents = r.consents,
        extra = r.extra, search = array_to_tsvector(r.search_words), merge_keys = r.merge_keys,
        version = p.version + 1, updated_at = now()
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS r(id text, version int, properties jsonb,
        system_properties jsonb, consents jsonb, extra jsonb, search_words text[], merge_keys text[])
      WHERE p.id = r.id AND p.version = r.version RETURNING 1)
    SELECT count(*) FROM written`);
  expectAll(written, profiles.length);
}

/** Raises versions and nothing else, which also holds the rows until the transaction ends. */
export async function touchProfiles(db: Queryable, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  const written = await db.query<{ count: number }>(sql`
    WITH written AS (
      UPDATE profiles SET version = version + 1, updated_at = now() WHERE id = ANY (${ids}::text[]) RETURNING 1)
    SELECT count(*) FROM written`);
  expectAll(written, ids.length);
}

const EVENT_FIELDS = [
  "profile_id",
  "time_stamp",
  "id",
  "event_type",
  "type_key",
  "session_id",
  "scope",
  "source",
  "target",
  "properties",
  "flattened_properties",
  "extra",
] as const;

export function insertEvents(transaction: Transaction, events: Event[]): Promise<void> {
  return copyInto(transaction, `events (${EVENT_FIELDS.join()})`, events, (event) => {
    const row = eventRow(event);
    return EVENT_FIELDS.map((field) => row[field]);
  });
}

/** Those of `events` that are not stored yet, each once. */
export async function withoutStored(db: Queryable, events: Event[]): Promise<Event[]> {
  const rows = await db.query<{ id: string }>(
    sql`SELECT id FROM events WHERE id = ANY (${events.map(({ itemId }) => itemId)}::text[])`,
  );
  const seen = new Set(rows.map(({ id }) => id));
  return events.filter(({ itemId }) => !seen.has(itemId) && seen.add(itemId));
}

export async function insertAliases(db: Queryable, aliases: { id: string; profileId: string }[], now: Date) {
  if (aliases.length === 0) return;
  await db.query(sql`
    INSERT INTO aliases (id, profile_id, client_id, created_at, updated_at)
    SELECT id, "profileId", ${DEFAULT_CLIENT_ID}, ${now}, ${now}
    FROM json_to_recordset(${JSON.stringify(aliases)}::json) AS r(id text, "profileId" text)
    ON CONFLICT DO NOTHING`);
}

export async function insertConsentChanges(
  db: Queryable,
  changes: { profileId: string; consent: Consent }[],
  now: Date,
) {
  if (changes.length === 0) return;
  const rows = changes.map((change) => ({ ...change, key: consentKey(change.consent) }));
  await db.query(sql`
    INSERT INTO consent_changes (profile_id, key, consent, at)
    SELECT "profileId", key, consent, ${now}
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS r("profileId" text, key text, consent jsonb)`);
}

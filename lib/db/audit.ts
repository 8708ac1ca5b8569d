import sql from "sql-template-tag";
import { AUDIT_CATEGORIES, type AuditEntry } from "@/lib/model/audit";
import { storableText } from "@/lib/model/json";
import { timestamp } from "./conditions/indexed";
import type { Queryable } from "./database";
import type { LogLimits } from "./privacy/logs";
import { insertRows } from "./writes/insert";

const MAX_TEXT_LENGTH = 300;
const short = (text: string | undefined) => (text === undefined ? null : storableText(text.slice(0, MAX_TEXT_LENGTH)));

const rowOf = ({ actor, category, action, subject, detail }: AuditEntry, at: Date) => ({
  at,
  actor,
  category,
  action,
  subject_kind: subject?.kind ?? null,
  subject_id: short(subject?.id),
  subject_name: short(subject?.name),
  detail: short(detail),
});

export async function insertAuditEntries(db: Queryable, entries: AuditEntry[], at: Date): Promise<number[]> {
  const [insert] = insertRows(
    "audit_entries",
    entries.map((entry) => rowOf(entry, at)),
    "RETURNING id",
  );
  return insert ? (await db.query<{ id: number }>(insert)).map(({ id }) => id) : [];
}

/** Only the ids of profiles that exist are kept. An alias may be an address, and would be missed once it is removed. */
export async function linkAuditEntry(db: Queryable, entryId: number, ids: string[]): Promise<void> {
  const aliased = await db.query<{ id: string }>(sql`SELECT profile_id AS id FROM aliases WHERE id = ANY (${ids})`);
  await db.query(sql`
    INSERT INTO audit_people (profile_id, entry_id)
    SELECT id, ${entryId} FROM profiles WHERE id = ANY (${[...ids, ...aliased.map(({ id }) => id)]})`);
}

export interface AuditTally {
  entry: AuditEntry;
  at: Date;
  times: number;
}

export async function addAuditTallies(db: Queryable, tallies: Map<string, AuditTally>): Promise<void> {
  const rows = [...tallies]
    // One order in every process keeps them from deadlocking.
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, { entry, at, times }]) => ({ ...rowOf(entry, at), times, tally_key: key }));
  const onConflict = "ON CONFLICT (tally_key) DO UPDATE SET times = audit_entries.times + excluded.times";
  for (const statement of insertRows("audit_entries", rows, onConflict)) await db.query(statement);
}

const CHUNK_SIZE = 20_000;

/** Each category has `rows` of its own, so that no number of changes can push out an export or an erasure. */
export async function trimAuditLog(db: Queryable, { before, rows }: LogLimits, stopping: AbortSignal): Promise<void> {
  for (const category of AUDIT_CATEGORIES) {
    while (!stopping.aborted) {
      const excess = await db.query<{ id: number }>(sql`
        SELECT id FROM audit_entries WHERE category = ${category} AND (at < ${timestamp(before)} OR id <= (
          SELECT id FROM audit_entries WHERE category = ${category} ORDER BY id DESC OFFSET ${rows} LIMIT 1))
        LIMIT ${CHUNK_SIZE}`);
      if (excess.length === 0) break;
      const ids = excess.map(({ id }) => id);
      await db.query(sql`DELETE FROM audit_people WHERE entry_id = ANY (${ids})`);
      await db.query(sql`DELETE FROM audit_entries WHERE id = ANY (${ids})`);
    }
  }
}

import sql, { raw, type Sql } from "sql-template-tag";
import type { Draft, IdentityChange } from "@/lib/engine/draft";
import { DEFAULT_CLIENT_ID } from "@/lib/model/profile";
import type { Queryable } from "../database";

/** The per-person tables whose rows follow a merge, and come back when it is undone. Each has an `id`. */
const MOVING_TABLES = ["events", "sessions", "consent_changes", "rule_runs", "deliveries", "merges"];

/** About the profile itself, and gone with it. */
const DERIVED_TABLES = [
  "memberships",
  "scores",
  "membership_changes",
  "rule_firings",
  "watched_profiles",
  "property_edits",
];

type Moved = Record<string, string[]>;

/** By delete and insert, since the profile id is what these tables are sharded by. */
async function moveHistory(transaction: Queryable, from: string, to: string, only?: Moved): Promise<Moved> {
  const moved: Moved = {};
  const move = async (table: string, statement: (chosen: Sql) => Sql) => {
    const chosen = only
      ? sql`t.profile_id = ${from} AND t.id::text = ANY (${only[table] ?? []}::text[])`
      : sql`t.profile_id = ${from}`;
    moved[table] = (await transaction.query<{ id: string }>(statement(chosen))).map(({ id }) => id);
  };
  for (const table of MOVING_TABLES) {
    await move(
      table,
      (chosen) => sql`
        WITH gone AS (DELETE FROM ${raw(table)} t WHERE ${chosen} RETURNING t AS was)
        INSERT INTO ${raw(table)} SELECT r.* FROM gone, jsonb_populate_record(was, ${JSON.stringify({ profile_id: to })}::jsonb) r
        RETURNING id::text`,
    );
  }
  await move(
    "aliases",
    (chosen) => sql`UPDATE aliases t SET profile_id = ${to}, updated_at = now() WHERE ${chosen} RETURNING id`,
  );
  await transaction.query(
    sql`UPDATE session_owners SET profile_id = ${to} WHERE session_id = ANY (${moved.sessions}::text[])`,
  );
  await transaction.query(sql`
    UPDATE sessions SET profile = profile || ${JSON.stringify({ itemId: to })}::jsonb
    WHERE profile_id = ${to} AND id = ANY (${moved.sessions}::text[])`);
  // Copied, also when a merge is undone: a rule that runs once must rather miss someone than reach them twice.
  await transaction.query(sql`
    INSERT INTO rule_firings SELECT ${to}, rule_id, key, at FROM rule_firings WHERE profile_id = ${from}
    ON CONFLICT (profile_id, rule_id, key) DO UPDATE SET at = greatest(rule_firings.at, excluded.at)`);
  // Copied both ways too: an edit is shown only beside the value that it wrote.
  await transaction.query(sql`
    INSERT INTO property_edits (profile_id, path, checksum, author, at)
    SELECT ${to}, path, checksum, author, at FROM property_edits WHERE profile_id = ${from} ON CONFLICT DO NOTHING`);
  return moved;
}

const addAlias = (alias: string, profileId: string, clientId: string, at: Date) =>
  sql`INSERT INTO aliases (id, profile_id, client_id, created_at, updated_at) VALUES (${alias}, ${profileId}, ${clientId}, ${at}, ${at})`;

async function apply(transaction: Queryable, change: IdentityChange, at: Date): Promise<unknown> {
  switch (change.kind) {
    case "merge": {
      const { id, masterId, record } = change;
      const absorbedId = record.absorbed.itemId;
      const moved = await moveHistory(transaction, absorbedId, masterId);
      await transaction.query(addAlias(absorbedId, masterId, DEFAULT_CLIENT_ID, at));
      return transaction.query(sql`
        INSERT INTO merges (profile_id, id, absorbed_id, at, record, moved)
        VALUES (${masterId}, ${id}, ${absorbedId}, ${at}, ${JSON.stringify(record)}::jsonb, ${JSON.stringify(moved)}::jsonb)`);
    }
    case "unmerge": {
      const { id, masterId, absorbedId } = change;
      const [merge] = await transaction.query<{ moved: Moved }>(
        sql`UPDATE merges SET undone_at = ${at} WHERE profile_id = ${masterId} AND id = ${id} RETURNING moved`,
      );
      await transaction.query(sql`DELETE FROM aliases WHERE id = ${absorbedId} AND profile_id = ${masterId}`);
      return moveHistory(transaction, masterId, absorbedId, merge?.moved ?? {});
    }
    case "addAlias":
      return transaction.query(addAlias(change.alias, change.profileId, change.clientId, at));
    case "removeAlias":
      return transaction.query(sql`
        DELETE FROM aliases WHERE id = ${change.alias} AND profile_id = ${change.profileId} AND client_id = ${change.clientId}`);
  }
}

/** Merges, aliases and deletions, once the rest of the drafts is written. */
export async function changeIdentities(transaction: Queryable, drafts: Draft[]): Promise<void> {
  for (const draft of drafts) {
    for (const change of draft.identityChanges) await apply(transaction, change, new Date(draft.moment.now));
  }
  const gone = drafts.flatMap((draft) =>
    [...draft.people.values()].flatMap(({ id, deleted }) => (deleted ? [id] : [])),
  );
  if (gone.length === 0) return;
  for (const table of [...DERIVED_TABLES, "aliases", "merges"]) {
    await transaction.query(sql`DELETE FROM ${raw(table)} WHERE profile_id = ANY (${gone}::text[])`);
  }
  await transaction.query(sql`DELETE FROM profiles WHERE id = ANY (${gone}::text[])`);
}

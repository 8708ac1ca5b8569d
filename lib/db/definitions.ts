import sql from "sql-template-tag";
import type { AuditEntry } from "@/lib/model/audit";
import type { Definition, DefinitionRef } from "@/lib/model/definitions";
import { insertAuditEntries } from "./audit";
import type { Database, Queryable } from "./database";
import { raiseFence } from "./fence";
import { type RebuildRequest, requestRebuilds } from "./membership/requests";
import { expireWatch } from "./membership/watch";
import { insertRows, recordsOf } from "./writes/insert";

export interface WorkspaceState {
  revision: number;
  epoch: number;
  timeZone: string;
  pluginTypes: string;
}

/** The workspace and, unless it is still at `knownRevision`, every definition, from one snapshot. */
export async function readWorkspace(
  db: Queryable,
  knownRevision = 0,
): Promise<WorkspaceState & { stored: Definition[] | null }> {
  const [row] = await db.query<WorkspaceState & { stored: Definition[] | null }>(sql`
    SELECT revision, epoch, time_zone AS "timeZone", plugin_types AS "pluginTypes",
      CASE WHEN revision <> ${knownRevision} THEN
        (SELECT coalesce(json_agg(body ORDER BY kind, id), '[]') FROM definitions) END AS stored
    FROM workspace`);
  if (!row) throw new Error("The database has no workspace row");
  return row;
}

/** The last version of each, also of one that was deleted, so that its history goes on if it is made again. */
export async function readLastVersions(db: Queryable, refs: DefinitionRef[]): Promise<number[]> {
  const rows = await db.query<{ version: number }>(sql`
    SELECT coalesce(greatest(
      (SELECT max(version) FROM definition_versions v WHERE v.kind = r.kind AND v.id = r.id),
      (SELECT version FROM definitions d WHERE d.kind = r.kind AND d.id = r.id)), 0) AS version
    FROM ${recordsOf("definitions", refs)} WITH ORDINALITY r ORDER BY r.ordinality`);
  return rows.map(({ version }) => version);
}

export interface WorkspaceChange {
  /** The revision that the change was worked out from. */
  base: number;
  saved: Definition[];
  deleted: DefinitionRef[];
  timeZone: string;
  pluginTypes: string;
  rebuilds: RebuildRequest[];
  /** Whether time now moves people at other dates than before. */
  watchesOtherDates: boolean;
  author?: string;
  audit?: AuditEntry[];
  at: Date;
}

/** Stores all of a change or none of it. False when someone else changed the workspace first. */
export function writeWorkspace(db: Database, change: WorkspaceChange): Promise<boolean> {
  const { base, saved, deleted, author = null, at } = change;
  const rows = saved.map((body) => ({ kind: body.itemType, id: body.itemId, version: body.version, body }));
  return db.transaction(async (transaction) => {
    await raiseFence(transaction);
    const moved = await transaction.query(sql`
      UPDATE workspace SET revision = revision + 1, time_zone = ${change.timeZone}, plugin_types = ${change.pluginTypes}
      WHERE revision = ${base} RETURNING revision`);
    if (moved.length === 0) return false;

    const statements = [
      ...insertRows(
        "definitions",
        rows.map((row) => ({ ...row, created_at: at, updated_at: at })),
        "ON CONFLICT (kind, id) DO UPDATE SET version = excluded.version, body = excluded.body, updated_at = excluded.updated_at",
      ),
      ...insertRows(
        "definition_versions",
        rows.map((row) => ({ ...row, author, saved_at: at })),
      ),
      sql`DELETE FROM definitions d USING ${recordsOf("definitions", deleted)} r WHERE d.kind = r.kind AND d.id = r.id`,
    ];
    for (const statement of statements) await transaction.query(statement);
    await insertAuditEntries(transaction, change.audit ?? [], at);
    if (change.rebuilds.length > 0) await requestRebuilds(transaction, change.rebuilds);
    if (change.watchesOtherDates) await expireWatch(transaction);
    return true;
  });
}

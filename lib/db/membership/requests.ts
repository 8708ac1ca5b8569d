import sql from "sql-template-tag";
import type { ClassifierKind } from "@/lib/engine/catalog/classifiers";
import type { Queryable } from "../database";
import { recordsOf } from "../writes/insert";

export interface RebuildRequest {
  kind: ClassifierKind;
  id: string;
  raisesEvents?: boolean;
}

export interface Rebuild extends Required<RebuildRequest> {
  epoch: number;
  requestedAt: Date;
  cursor: string;
  done: number;
  error: string | null;
}

/** Call it behind a raised fence, whose new epoch tells this request from any earlier one that it replaces. */
export async function requestRebuilds(transaction: Queryable, requests: RebuildRequest[]): Promise<void> {
  const rows = requests.map(({ kind, id, raisesEvents = false }) => ({ kind, id, raises_events: raisesEvents }));
  await transaction.query(sql`
    INSERT INTO rebuilds (kind, id, epoch, raises_events)
    SELECT kind, id, (SELECT epoch FROM workspace), raises_events FROM ${recordsOf("rebuilds", rows)}
    ON CONFLICT (kind, id) DO UPDATE SET epoch = excluded.epoch, requested_at = excluded.requested_at,
      raises_events = excluded.raises_events, cursor = '', done = 0, error = NULL`);
}

export const readRebuilds = (db: Queryable) =>
  db.query<Rebuild>(sql`
    SELECT kind, id, epoch, requested_at AS "requestedAt", raises_events AS "raisesEvents", cursor, done, error
    FROM rebuilds ORDER BY epoch, kind, id`);

// These leave a rebuild alone if it has been asked for again meanwhile.

const same = ({ kind, id, epoch }: Rebuild) => sql`kind = ${kind} AND id = ${id} AND epoch = ${epoch}`;

export const advanceRebuild = (db: Queryable, rebuild: Rebuild, cursor: string, size: number) =>
  db.query(sql`UPDATE rebuilds SET cursor = ${cursor}, done = done + ${size}, error = NULL WHERE ${same(rebuild)}`);

export const failRebuild = (db: Queryable, rebuild: Rebuild, error: string) =>
  db.query(sql`UPDATE rebuilds SET error = ${error} WHERE ${same(rebuild)}`);

export const endRebuild = (db: Queryable, rebuild: Rebuild) =>
  db.query(sql`DELETE FROM rebuilds WHERE ${same(rebuild)}`);

/** Exact on a small store, and the planner's estimate on a large one. */
export async function estimateProfiles(db: Queryable): Promise<number> {
  const [row] = await db.query<{ total: number }>(sql`
    SELECT CASE WHEN reltuples > 100000 THEN reltuples::bigint ELSE (SELECT count(*) FROM profiles) END AS total
    FROM pg_class WHERE oid = 'profiles'::regclass`);
  return row?.total ?? 0;
}

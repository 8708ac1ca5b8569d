import sql from "sql-template-tag";
import { timestamp } from "../conditions/indexed";
import type { Queryable } from "../database";

export async function countProfiles(db: Queryable): Promise<number> {
  const [row] = await db.query<{ count: number }>(sql`SELECT count(*) FROM profiles`);
  return row?.count ?? 0;
}

export async function segmentSizes(db: Queryable, ids: string[]): Promise<Map<string, number>> {
  const rows = await db.query<{ id: string; size: number }>(sql`
    SELECT segment_id AS id, count(*) AS size FROM memberships WHERE segment_id = ANY (${ids}::text[]) GROUP BY 1`);
  return new Map(ids.map((id) => [id, rows.find((row) => row.id === id)?.size ?? 0]));
}

/** Joins and exits in each period, given by its start. The last period has no end. */
export function movesByPeriod(db: Queryable, ids: string[], starts: number[]) {
  const edges = starts.map((start) => new Date(start).toISOString());
  return db.query<{ id: string; period: number; joins: number; exits: number }>(sql`
    SELECT segment_id AS id, width_bucket(at, ${edges}::timestamptz[]) - 1 AS period,
      count(*) FILTER (WHERE joined) AS joins, count(*) FILTER (WHERE NOT joined) AS exits
    FROM membership_changes WHERE segment_id = ANY (${ids}::text[]) AND at >= ${timestamp(starts[0] ?? 0)}
    GROUP BY 1, 2`);
}

/** How many members each other segment shares with this one. */
export const sharedMembers = (db: Queryable, id: string) =>
  db.query<{ id: string; shared: number }>(sql`
    SELECT other.segment_id AS id, count(*) AS shared
    FROM memberships own JOIN memberships other USING (profile_id)
    WHERE own.segment_id = ${id} AND other.segment_id <> ${id} GROUP BY 1 ORDER BY 2 DESC, 1`);

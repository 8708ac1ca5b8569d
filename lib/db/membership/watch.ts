import sql, { join } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { anyOf, type Node } from "@/lib/conditions/tree";
import { whereSql } from "../conditions/compile";
import { peopleWith } from "../conditions/history";
import { PROFILES } from "../conditions/values";
import type { Queryable } from "../database";

export interface Ticks {
  tickedAt?: number;
  watchedUntil?: number;
  epoch: number;
}

export async function readTicks(db: Queryable): Promise<Ticks> {
  const [row] = await db.query<{ ticked_at: Date | null; watched_until: Date | null; epoch: number }>(
    sql`SELECT ticked_at, watched_until, epoch FROM workspace`,
  );
  return { tickedAt: row?.ticked_at?.getTime(), watchedUntil: row?.watched_until?.getTime(), epoch: row?.epoch ?? 0 };
}

export const writeTickedAt = (db: Queryable, now: number) =>
  db.query(sql`UPDATE workspace SET ticked_at = ${new Date(now)}`);

/** Has the next tick scan again: other dates matter from now on, or dates were written past the write path. */
export const expireWatch = (db: Queryable) => db.query(sql`UPDATE workspace SET watched_until = NULL`);

/** The one scan of all profiles that time costs: it puts on watch everyone for whom a crossing holds. */
export async function renewWatch(
  db: Queryable,
  crossings: Node[],
  moment: Moment,
  until: number,
  epoch: number,
): Promise<void> {
  await db.query(sql`DELETE FROM watched_profiles WHERE until < ${new Date(moment.now)}`);
  if (crossings.length > 0) {
    // Citus garbles a condition that stands in the INSERT itself.
    await db.query(sql`
      WITH crossing AS MATERIALIZED (SELECT p.id FROM profiles p WHERE ${whereSql(anyOf(crossings), PROFILES, moment)})
      INSERT INTO watched_profiles SELECT id, ${new Date(until)} FROM crossing
      ON CONFLICT (profile_id) DO UPDATE SET until = excluded.until`);
  }
  // A change made during the scan has asked for another.
  await db.query(sql`UPDATE workspace SET watched_until = ${new Date(until)} WHERE epoch = ${epoch}`);
}

export interface Crossings {
  profiles: Node[];
  history: { item: "event" | "session"; filter: Node }[];
}

export async function peopleCrossing(
  db: Queryable,
  { profiles, history }: Crossings,
  moment: Moment,
): Promise<string[]> {
  const watched = sql`SELECT w.profile_id FROM watched_profiles w
    WHERE (SELECT ${whereSql(anyOf(profiles), PROFILES, moment)} FROM profiles p WHERE p.id = w.profile_id)`;
  const selects = [
    ...(profiles.length > 0 ? [watched] : []),
    ...history.map(({ item, filter }) => peopleWith(item, filter, moment)),
  ];
  if (selects.length === 0) return [];
  const rows = await db.query<{ profile_id: string }>(
    sql`SELECT DISTINCT profile_id FROM (${join(selects, " UNION ALL ")}) people`,
  );
  return rows.map((row) => row.profile_id);
}

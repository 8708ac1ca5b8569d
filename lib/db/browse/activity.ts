import sql, { empty, raw, type Sql } from "sql-template-tag";
import type { Queryable } from "../database";
import { withSpellings } from "../event-types";
import { ANONYMOUS } from "../people/rows";
import { type EventFilter, eventFilterSql } from "./events";

/** A stretch of time cut into hours or days. Bucket `i` runs from `starts[i]` to the next start; the last, to `end`. */
export interface Buckets {
  starts: number[];
  end: number;
}

const during = (column: string, { starts, end }: Buckets) =>
  sql`${raw(column)} >= ${new Date(starts[0] ?? end)} AND ${raw(column)} < ${new Date(end)}`;

const bucketOf = (column: string, { starts }: Buckets) =>
  sql`width_bucket(${raw(column)}, ${starts.map((start) => new Date(start))}::timestamptz[]) - 1`;

function spread(rows: { bucket: number; count: number }[], { starts }: Buckets): number[] {
  const counts = starts.map(() => 0);
  for (const { bucket, count } of rows) counts[bucket] = count;
  return counts;
}

async function countByBucket(db: Queryable, buckets: Buckets, from: string, column: string, where: Sql) {
  const rows = await db.query<{ bucket: number; count: number }>(sql`
    SELECT ${bucketOf(column, buckets)} AS bucket, count(*) FROM ${raw(from)}
    WHERE ${during(column, buckets)} AND ${where} GROUP BY 1`);
  return spread(rows, buckets);
}

export const eventsByBucket = (db: Queryable, buckets: Buckets, filter: EventFilter) =>
  countByBucket(db, buckets, "events e", "e.time_stamp", eventFilterSql(filter));

export const sessionsByBucket = (db: Queryable, buckets: Buckets, scope?: string) =>
  countByBucket(db, buckets, "sessions", "time_stamp", scope ? sql`scope = ${scope}` : raw("TRUE"));

export const newPeopleByBucket = (db: Queryable, buckets: Buckets) =>
  countByBucket(db, buckets, "profiles", "created_at", raw("TRUE"));

const MAX_EVENT_TYPES = 200;

/** The busiest types first. Counting by `type_key` reads an index alone; each type's spelling is looked up after. */
export async function eventsByTypeAndBucket(db: Queryable, buckets: Buckets, filter: EventFilter) {
  const rows = await db.query<{ key: string; total: number; cells: { bucket: number; count: number }[] }>(sql`
    SELECT type_key AS key, sum(count)::bigint AS total, jsonb_agg(jsonb_build_object('bucket', bucket, 'count', count)) AS cells
    FROM (
      SELECT e.type_key, ${bucketOf("e.time_stamp", buckets)} AS bucket, count(*) FROM events e
      WHERE ${during("e.time_stamp", buckets)} AND ${eventFilterSql(filter)} GROUP BY 1, 2
    ) cells GROUP BY type_key ORDER BY total DESC, type_key LIMIT ${MAX_EVENT_TYPES}`);
  const spelt = await withSpellings(db, rows);
  return spelt.map(({ eventType, total, cells }) => ({ eventType, total, counts: spread(cells, buckets) }));
}

export async function countActivePeople(db: Queryable, buckets: Buckets, scope?: string): Promise<number> {
  const [row] = await db.query<{ count: number }>(sql`
    SELECT count(*) FROM (
      SELECT DISTINCT profile_id FROM events e
      WHERE ${during("e.time_stamp", buckets)} AND ${eventFilterSql({ scope })} AND profile_id <> ${ANONYMOUS}
    ) people`);
  return row?.count ?? 0;
}

async function countsById(db: Queryable, statement: Sql): Promise<Map<string, number>> {
  const rows = await db.query<{ id: string; count: number }>(statement);
  return new Map(rows.map(({ id, count }) => [id, count]));
}

/** How often each goal was reached. */
export const countGoalsReached = (db: Queryable, buckets: Buckets, scope?: string) =>
  countsById(
    db,
    sql`SELECT e.target ->> 'itemId' AS id, count(*) FROM events e
      WHERE ${during("e.time_stamp", buckets)} AND ${eventFilterSql({ eventType: "goal", scope })} GROUP BY 1`,
  );

/** The sessions that entered each campaign. */
export const countCampaignSessions = (db: Queryable, buckets: Buckets, ids: string[], scope?: string) =>
  countsById(
    db,
    sql`SELECT campaign AS id, count(*) FROM sessions s
      JOIN unnest(${ids}::text[]) AS campaign ON s.system_properties -> 'campaigns' ? (campaign || 'Engaged')
      WHERE ${during("s.time_stamp", buckets)} ${scope ? sql`AND s.scope = ${scope}` : empty} GROUP BY 1`,
  );

export const countSegmentMembers = (db: Queryable) =>
  countsById(db, sql`SELECT segment_id AS id, count(*) FROM memberships GROUP BY 1`);

export const countListMembers = (db: Queryable) =>
  countsById(
    db,
    sql`SELECT list #>> '{}' AS id, count(*)
      FROM profiles, jsonb_path_query(system_properties, 'lax $.lists[*]') AS list
      WHERE system_properties ? 'lists' GROUP BY 1`,
  );

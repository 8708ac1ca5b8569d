import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import {
  type Classifier,
  type ClassifierKind,
  type ClassifierMeaning,
  scoreModifierPath,
} from "@/lib/engine/catalog/classifiers";
import { MAX_SCORE_MODIFIER } from "@/lib/engine/classify";
import { ProfileQuery } from "../conditions/compile";
import type { Narrowing } from "../conditions/history";
import type { Connections, Queryable } from "../database";
import { REBUILD_LOCK } from "../locks";

/** A segment or a plan. Without a classifier it is switched off or deleted, and holds nobody. */
export interface Target {
  kind: ClassifierKind;
  id: string;
  classifier?: Classifier;
  moment: Moment;
}

/** The profiles after one id and up to another; the last chunk has no end. */
export interface Chunk {
  after: string;
  through?: string;
}

export async function chunkAfter(db: Queryable, after: string, size: number): Promise<Chunk> {
  const [last] = await db.query<{ id: string }>(
    sql`SELECT id FROM profiles WHERE id > ${after} ORDER BY id OFFSET ${size - 1} LIMIT 1`,
  );
  return { after, through: last?.id };
}

const inChunk =
  ({ after, through }: Chunk): Narrowing =>
  (id) =>
    through === undefined ? sql`${id} > ${after}` : sql`(${id} > ${after} AND ${id} <= ${through})`;

/** A plan's score for `profiles p`, as `scoreOf` gives it. */
export function scoreSql(plan: ClassifierMeaning & { kind: "scoring" }, query: ProfileQuery): Sql {
  const [, group, planId] = scoreModifierPath(plan.id);
  const given = sql`coalesce(trunc(portrait_number(p.system_properties -> ${group}::text -> ${planId}::text)), 0)`;
  const limit = raw(String(MAX_SCORE_MODIFIER));
  const points = plan.elements.map(
    ({ condition, value }) => sql`CASE WHEN ${query.where(condition)} THEN ${value}::int ELSE 0 END`,
  );
  return join([sql`greatest(-${limit}, least(${given}, ${limit}))::int`, ...points], " + ", "(", ")");
}

/** The rows that should be stored for the profiles that `among` admits: `id`, and for a plan `value`. */
function wanted({ classifier }: Target, query: ProfileQuery, among: Sql): Sql {
  if (!classifier) return sql`SELECT id, 0 AS value FROM profiles WHERE false`;
  const value = classifier.kind === "scoring" ? scoreSql(classifier, query) : raw("0");
  const where = classifier.kind === "segment" ? query.where(classifier.condition) : raw("TRUE");
  return sql`SELECT p.id, ${value} AS value FROM ${query.from} WHERE ${among} AND ${where}`;
}

const stored = ({ kind, id }: Target, narrow: Narrowing) =>
  kind === "segment"
    ? sql`SELECT profile_id AS id, 0 AS value FROM memberships WHERE segment_id = ${id} AND ${narrow(raw("profile_id"))}`
    : sql`SELECT profile_id AS id, value FROM scores WHERE plan_id = ${id} AND ${narrow(raw("profile_id"))}`;

/** `id`, with the `value` that it should have or NULL for no row, wherever that is not what is stored. */
const differing = (should: Sql, is: Sql) => sql`
  SELECT id, should.value FROM (${should}) should FULL JOIN (${is}) stored USING (id)
  WHERE should.value IS DISTINCT FROM stored.value`;

function differingInChunk(target: Target, chunk: Chunk): Sql {
  const narrow = inChunk(chunk);
  return differing(
    wanted(target, new ProfileQuery(target.moment, { narrow }), narrow(raw("p.id"))),
    stored(target, narrow),
  );
}

/**
 * The database goes on with a statement whose process has died or lost the job's lock. In a transaction the first kind
 * never commits, and the second does so before its successor begins, so neither writes over newer results.
 */
export const inTurn = (db: Connections, work: (transaction: Queryable) => Promise<void>) =>
  db.transaction(async (transaction) => {
    await transaction.query(sql`SELECT pg_advisory_xact_lock(${REBUILD_LOCK}, 0)`);
    await work(transaction);
  });

/** Writes the differences in one chunk, and records who joined and who left. */
export async function rebuildChunk(db: Queryable, target: Target, chunk: Chunk): Promise<void> {
  const { kind, id, moment } = target;
  const at = sql`${new Date(moment.now)}::timestamptz`;
  const changes = sql`changes AS MATERIALIZED (${differingInChunk(target, chunk)})`;
  const isLeaving = sql`${inChunk(chunk)(raw("profile_id"))} AND profile_id = changes.id AND changes.value IS NULL`;
  if (kind === "scoring") {
    await db.query(sql`
      WITH ${changes}, dropped AS (DELETE FROM scores USING changes WHERE plan_id = ${id} AND ${isLeaving})
      INSERT INTO scores (profile_id, plan_id, value) SELECT id, ${id}, value FROM changes WHERE value IS NOT NULL
      ON CONFLICT (profile_id, plan_id) DO UPDATE SET value = excluded.value`);
    return;
  }
  await db.query(sql`
    WITH ${changes}, joins AS (
      INSERT INTO memberships (profile_id, segment_id, since) SELECT id, ${id}, ${at} FROM changes WHERE value IS NOT NULL
      ON CONFLICT DO NOTHING RETURNING profile_id
    ), exits AS (
      DELETE FROM memberships USING changes WHERE segment_id = ${id} AND ${isLeaving} RETURNING profile_id
    )
    INSERT INTO membership_changes (profile_id, segment_id, joined, at)
    SELECT profile_id, ${id}, true, ${at} FROM joins UNION ALL SELECT profile_id, ${id}, false, ${at} FROM exits`);
}

const idsOf = async (db: Queryable, rows: Sql) => (await db.query<{ id: string }>(rows)).map(({ id }) => id);

/** The people in a chunk whose stored result is not the right one. */
export const wrongInChunk = (db: Queryable, target: Target, chunk: Chunk) => idsOf(db, differingInChunk(target, chunk));

/** The same among the people written since an instant. */
export function wrongSince(db: Queryable, target: Target, since: Date): Promise<string[]> {
  const isRecent = sql`p.updated_at >= ${since}`;
  const recent: Narrowing = (id) => sql`${id} IN (SELECT id FROM profiles p WHERE ${isRecent})`;
  return idsOf(
    db,
    differing(wanted(target, new ProfileQuery(target.moment, { oneByOne: true }), isRecent), stored(target, recent)),
  );
}

/** A chunk may have written rows for someone who was deleted at that very moment. */
export async function dropOrphans(db: Queryable, { kind, id }: Target): Promise<void> {
  const isOrphan = raw("NOT EXISTS (SELECT FROM profiles p WHERE p.id = t.profile_id)");
  if (kind === "scoring") await db.query(sql`DELETE FROM scores t WHERE plan_id = ${id} AND ${isOrphan}`);
  else {
    await db.query(sql`
      WITH gone AS (DELETE FROM memberships t WHERE segment_id = ${id} AND ${isOrphan} RETURNING profile_id)
      DELETE FROM membership_changes WHERE profile_id IN (SELECT profile_id FROM gone)`);
  }
}

export const forgetSegmentHistory = (db: Queryable, id: string) =>
  db.query(sql`DELETE FROM membership_changes WHERE segment_id = ${id}`);

import sql, { raw } from "sql-template-tag";
import { timestamp } from "../conditions/indexed";
import type { Queryable } from "../database";

const CHUNK_SIZE = 20_000;
const LARGEST_INT = 2 ** 31 - 1;

export interface LogLimits {
  before: number;
  rows: number;
}

/** Logs that have an `at` and a rising `id`. */
export type Log = "rule_runs" | "refused_events" | "membership_changes";

/** Deletes entries that are too old, or too many entries back. */
export async function trimLog(db: Queryable, log: Log, { before, rows }: LogLimits, stopping: AbortSignal) {
  const table = raw(log);
  const [newest] = await db.query<{ id: number | null }>(sql`SELECT max(id) AS id FROM ${table}`);
  const isExcess = sql`(at < ${timestamp(before)} OR id <= ${(newest?.id ?? 0) - rows})`;
  const key = raw(log === "refused_events" ? "id" : "profile_id, id");
  for (let deleted = CHUNK_SIZE; deleted === CHUNK_SIZE && !stopping.aborted; ) {
    const [chunk] = await db.query<{ count: number }>(sql`
      WITH gone AS (
        DELETE FROM ${table} WHERE (${key}) IN (SELECT ${key} FROM ${table} WHERE ${isExcess} LIMIT ${CHUNK_SIZE})
        RETURNING 1)
      SELECT count(*) FROM gone`);
    deleted = chunk?.count ?? 0;
  }
}

/** Adds a rule's old hours into one row at the epoch, so that its totals stay right. */
export async function foldRuleStatistics(db: Queryable, before: number): Promise<void> {
  await db.query(sql`
    WITH old AS (DELETE FROM rule_statistics WHERE hour > 'epoch' AND hour < ${timestamp(before)} RETURNING *)
    INSERT INTO rule_statistics AS total (rule_id, hour, executions, failures, conditions_time, actions_time)
    SELECT rule_id, 'epoch', least(sum(executions), ${LARGEST_INT}), least(sum(failures), ${LARGEST_INT}),
      sum(conditions_time), sum(actions_time)
    FROM old GROUP BY rule_id
    ON CONFLICT (rule_id, hour) DO UPDATE SET
      executions = least(total.executions::bigint + excluded.executions, ${LARGEST_INT}),
      failures = least(total.failures::bigint + excluded.failures, ${LARGEST_INT}),
      conditions_time = total.conditions_time + excluded.conditions_time,
      actions_time = total.actions_time + excluded.actions_time`);
}

/** Keeps the latest `rows` versions of each definition; those of a deleted one go once they are older than `before`. */
export async function trimDefinitionVersions(db: Queryable, { before, rows }: LogLimits): Promise<void> {
  await db.query(sql`
    DELETE FROM definition_versions v
    WHERE version <= (SELECT max(version) FROM definition_versions WHERE kind = v.kind AND id = v.id) - ${rows}
      OR (saved_at < ${timestamp(before)} AND NOT EXISTS (SELECT FROM definitions WHERE kind = v.kind AND id = v.id))`);
}

import sql, { raw } from "sql-template-tag";
import type { DefinitionRef } from "@/lib/model/definitions";
import type { Queryable } from "./database";
import { recordsOf } from "./writes/insert";

export interface SampleRow {
  status: "loading" | "ready" | "removing";
  customers: number;
  done: number;
  startedAt: Date;
  definitions: DefinitionRef[];
}

export async function readSample(db: Queryable): Promise<SampleRow | undefined> {
  const [row] = await db.query<SampleRow>(
    sql`SELECT status, customers, done, started_at AS "startedAt", definitions FROM sample_shop`,
  );
  return row;
}

/** A cast would depend on the session's settings, which Citus refuses in an UPDATE. */
const timeAt = (text: string) => raw(`to_timestamp(portrait_parse_instant(${text}, 'UTC') / 1000)`);

/** One commit gives its records one time. These have an earlier one of their own, which other rows still know. */
export async function backdate(db: Queryable, profileIds: string[]): Promise<void> {
  await db.query(sql`
    WITH arrivals AS (
      UPDATE profiles SET created_at = ${timeAt("properties ->> 'firstVisit'")} WHERE id = ANY (${profileIds})
    ), choices AS (
      UPDATE consent_changes SET at = ${timeAt("consent ->> 'statusDate'")} WHERE profile_id = ANY (${profileIds})
    )
    UPDATE memberships m SET since = joins.at
    FROM (
      SELECT profile_id, segment_id, max(at) AS at FROM membership_changes
      WHERE joined AND profile_id = ANY (${profileIds}) GROUP BY 1, 2
    ) joins
    WHERE m.profile_id = ANY (${profileIds}) AND (m.profile_id, m.segment_id) = (joins.profile_id, joins.segment_id)`);
}

/** Works out the rules' hourly statistics from their runs. The time they took is counted in the hour it was spent. */
export async function countRuns(db: Queryable, ruleIds: string[]): Promise<void> {
  await db.query(sql`
    INSERT INTO rule_statistics (rule_id, hour, executions, failures, conditions_time, actions_time)
    SELECT rule_id, date_trunc('hour', at), count(*), count(failures), 0, 0 FROM rule_runs
    WHERE rule_id = ANY (${ruleIds}) GROUP BY 1, 2
    ON CONFLICT (rule_id, hour) DO UPDATE SET executions = excluded.executions, failures = excluded.failures`);
}

/** Without this, the first queries would be planned as if the tables were still empty. */
export const analysePeople = (db: Queryable) =>
  db.query(sql`ANALYZE profiles, sessions, events, memberships, scores, membership_changes, rule_runs`);

/** Some of the profiles whose ids start with `prefix`. One into which someone else was merged is passed over. */
export async function readInventedPeople(db: Queryable, prefix: string, limit: number): Promise<string[]> {
  const rows = await db.query<{ id: string }>(sql`
    SELECT id FROM profiles p WHERE starts_with(id, ${prefix}) AND NOT EXISTS (
      SELECT FROM merges WHERE profile_id = p.id AND undone_at IS NULL AND NOT starts_with(absorbed_id, ${prefix}))
    LIMIT ${limit}`);
  return rows.map(({ id }) => id);
}

/** What deleted definitions leave behind. */
export async function deleteTraces(db: Queryable, definitions: DefinitionRef[], ruleIds: string[]): Promise<void> {
  await db.query(sql`
    WITH runs AS (DELETE FROM rule_runs WHERE rule_id = ANY (${ruleIds})),
      firings AS (DELETE FROM rule_firings WHERE rule_id = ANY (${ruleIds})),
      statistics AS (DELETE FROM rule_statistics WHERE rule_id = ANY (${ruleIds}))
    DELETE FROM definition_versions v USING ${recordsOf("definitions", definitions)} r
    WHERE v.kind = r.kind AND v.id = r.id`);
}

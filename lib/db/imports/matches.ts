// Finding people by any property. No index serves that, so an import reads the profiles once and keeps its own.

import sql, { type Sql } from "sql-template-tag";
import type { Queryable } from "../database";

export interface MatchRule {
  /** The keys below `properties`. */
  keys: string[];
  ignoresCase: boolean;
}

const keyOf = (text: Sql, { ignoresCase }: MatchRule) => sql`md5(${ignoresCase ? sql`lower(${text})` : text})::uuid`;

/** Each value of the property with the profile that has it; of several, the oldest. */
const holders = (rule: MatchRule, isWanted: Sql) => sql`
  SELECT DISTINCT ON (key) key, id AS profile_id FROM (
    SELECT ${keyOf(sql`btrim(value #>> '{}')`, rule)} AS key, id, created_at
    FROM profiles, jsonb_path_query(properties #> ${rule.keys}::text[], 'lax $[*]') AS value
    WHERE properties #> ${rule.keys}::text[] IS NOT NULL AND value <> 'null'
  ) AS held WHERE ${isWanted} ORDER BY key, created_at, id`;

export async function dropMatches(db: Queryable, importId: string): Promise<void> {
  await db.query(sql`DELETE FROM import_matches WHERE import_id = ${importId}`);
}

export async function indexMatches(db: Queryable, importId: string, rule: MatchRule): Promise<void> {
  await dropMatches(db, importId);
  await db.query(sql`
    INSERT INTO import_matches (import_id, key, profile_id)
    SELECT ${importId}, key, profile_id FROM (${holders(rule, sql`true`)}) AS holder`);
}

/** Profile ids by value. */
export type Matches = Map<string, string>;

const toMatches = (rows: { value: string; id: string }[]): Matches => new Map(rows.map(({ value, id }) => [value, id]));

export async function findIndexedMatches(db: Queryable, importId: string, rule: MatchRule, values: string[]) {
  return toMatches(
    await db.query(sql`
      SELECT value, profile_id AS id FROM unnest(${values}::text[]) AS value, LATERAL (
        SELECT profile_id FROM import_matches
        WHERE import_id = ${importId} AND key = ${keyOf(sql`value`, rule)} LIMIT 1) AS found`),
  );
}

/** The same answer from one scan, for a preview. */
export async function scanForMatches(db: Queryable, rule: MatchRule, values: string[]) {
  return toMatches(
    await db.query(sql`
      WITH wanted AS (SELECT value, ${keyOf(sql`value`, rule)} AS key FROM unnest(${values}::text[]) AS value)
      SELECT value, profile_id AS id
      FROM wanted JOIN (${holders(rule, sql`key IN (SELECT key FROM wanted)`)}) AS holder USING (key)`),
  );
}

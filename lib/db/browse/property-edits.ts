import sql from "sql-template-tag";
import type { Queryable } from "../database";

interface Edit {
  path: string;
  checksum: number;
  author: string;
  at: Date;
}

export async function recordPropertyEdits(db: Queryable, profileIds: string[], { path, checksum, author, at }: Edit) {
  await db.query(sql`
    INSERT INTO property_edits (profile_id, path, checksum, author, at)
    SELECT id, ${path}, ${checksum}, ${author}, ${at} FROM profiles WHERE id = ANY (${profileIds}::text[]) ORDER BY id
    ON CONFLICT (profile_id, path) DO UPDATE SET checksum = excluded.checksum, author = excluded.author, at = excluded.at`);
}

/** For each of a person's properties, the last change that a rule made to it. */
export function selectLastRuleChanges(db: Queryable, profileId: string) {
  return db.query<{ path: string; to: unknown; ruleId: string; at: Date }>(sql`
    SELECT DISTINCT ON (1) change ->> 'path' AS path, change -> 'to' AS "to", rule_id AS "ruleId", at
    FROM rule_runs, jsonb_array_elements(changes) AS change
    WHERE profile_id = ${profileId} AND change ->> 'on' = 'profile' AND starts_with(change ->> 'path', 'properties')
    ORDER BY 1, at DESC, id DESC`);
}

import sql from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Properties } from "@/lib/model/json";
import { ProfileQuery } from "../conditions/compile";
import type { Queryable } from "../database";
import { selectForEach } from "../for-each";
import { scoreSql } from "../membership/rebuild";

export interface ScoredPerson {
  itemId: string;
  properties: Properties;
  score: number;
}

/** How many people have each pair of a draft score and a saved one. */
export interface ScorePair {
  draft: number;
  saved: number | null;
  people: number;
}

/** Scores everyone under a draft plan, in one scan. */
export async function scoreDraft(db: Queryable, plan: Parameters<typeof scoreSql>[0], moment: Moment, top: number) {
  const query = new ProfileQuery(moment);
  const score = scoreSql(plan, query);
  const [result] = await db.query<{ pairs: ScorePair[]; top: ScoredPerson[] }>(sql`
    WITH scored AS MATERIALIZED (
      SELECT p.id, ${score} AS draft, stored.value AS saved
      FROM ${query.from} LEFT JOIN scores stored ON stored.profile_id = p.id AND stored.plan_id = ${plan.id}
    ), pairs AS (
      SELECT draft, saved, count(*) AS people FROM scored GROUP BY 1, 2
    ), best AS (
      SELECT id, draft, jsonb_build_object('itemId', id, 'properties', properties, 'score', draft) AS person
      FROM (SELECT id, draft FROM scored WHERE draft <> 0 ORDER BY draft DESC, id LIMIT ${top}) first JOIN profiles USING (id)
    )
    SELECT (SELECT coalesce(jsonb_agg(pairs), '[]') FROM pairs) AS pairs,
      (SELECT coalesce(jsonb_agg(person ORDER BY draft DESC, id), '[]') FROM best) AS top`);
  return result ?? { pairs: [], top: [] };
}

/** The highest scores first. */
export const rankedPeople = (db: Queryable, planId: string, { offset, limit }: { offset: number; limit: number }) =>
  db.query<ScoredPerson>(sql`
    SELECT p.id AS "itemId", p.properties, page.value AS score FROM (
      SELECT profile_id, value FROM scores WHERE plan_id = ${planId} AND value <> 0
      ORDER BY value DESC, profile_id LIMIT ${limit} OFFSET ${offset}
    ) page JOIN profiles p ON p.id = page.profile_id ORDER BY page.value DESC, p.id`);

export interface ScoreSummary {
  id: string;
  /** People whose score is not 0. */
  withPoints: number;
  /** Null while nobody has a score. */
  average: number | null;
  highest: number | null;
}

export const summariseScores = (db: Queryable, planIds: string[]) =>
  selectForEach<ScoreSummary>(
    db,
    planIds,
    (id) => sql`SELECT ${id}::text AS id, count(*) FILTER (WHERE value <> 0) AS "withPoints",
      avg(value)::float8 AS average, max(value) AS highest FROM scores WHERE plan_id = ${id}`,
  );

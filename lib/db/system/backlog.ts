import sql from "sql-template-tag";
import type { Queryable } from "../database";

export const QUEUES = ["rebuilds", "deliveries", "imports", "bulk-changes"] as const;

export interface Backlog {
  queue: (typeof QUEUES)[number];
  /** Due, or under way. */
  waiting: number;
  /** Since when the oldest of those has been. */
  since: Date | null;
  /** Those whose last try failed. */
  failing: number;
}

/** The work that background jobs have yet to do. */
export const readBacklog = (db: Queryable, now: Date) =>
  db.query<Backlog>(sql`
    SELECT 'rebuilds' AS queue, count(*) AS waiting, min(requested_at) AS since, count(error) AS failing FROM rebuilds
    UNION ALL SELECT 'deliveries', count(*) FILTER (WHERE next_attempt_at <= ${now}),
      min(next_attempt_at) FILTER (WHERE next_attempt_at <= ${now}), count(*) FILTER (WHERE attempts <> '[]')
    FROM deliveries WHERE next_attempt_at IS NOT NULL
    UNION ALL SELECT 'imports', count(*), min(started_at), 0 FROM imports WHERE status IN ('running', 'finishing')
    UNION ALL SELECT 'bulk-changes', count(*) - count(error), min(created_at) FILTER (WHERE error IS NULL), count(error)
    FROM bulk_changes`);

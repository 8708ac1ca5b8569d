import type { RuleFigures } from "@/lib/engine/draft";
import type { Queryable } from "./database";
import { insertRows } from "./writes/insert";

export async function addRuleFigures(
  db: Queryable,
  figures: ReadonlyMap<string, RuleFigures>,
  hour: Date,
): Promise<void> {
  const rows = [...figures]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([ruleId, { executions, failures, conditionsTime, actionsTime }]) => ({
      rule_id: ruleId,
      hour,
      executions,
      failures,
      conditions_time: conditionsTime,
      actions_time: actionsTime,
    }));
  const sums = ["executions", "failures", "conditions_time", "actions_time"].map(
    (column) => `${column} = rule_statistics.${column} + excluded.${column}`,
  );
  for (const statement of insertRows(
    "rule_statistics",
    rows,
    `ON CONFLICT (rule_id, hour) DO UPDATE SET ${sums.join(", ")}`,
  )) {
    await db.query(statement);
  }
}

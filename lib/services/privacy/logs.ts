import { trimAuditLog } from "@/lib/db/audit";
import { foldRuleStatistics, trimDefinitionVersions, trimLog } from "@/lib/db/privacy/logs";
import { DAY } from "@/lib/model/instant";
import type { Portrait } from "../portrait";

export const LOG_LIMITS = {
  rule_runs: { days: 90, rows: 5_000_000 },
  refused_events: { days: 30, rows: 10_000 },
  membership_changes: { days: 400, rows: 20_000_000 },
  /** Rows for each category. */
  audit_entries: { days: 730, rows: 100_000 },
  /** Rows for each definition; the days apply once it is deleted. */
  definition_versions: { days: 90, rows: 100 },
};
export const HOURLY_STATISTICS_DAYS = 90;

export async function trimLogs({ db, clock }: Portrait, stopping: AbortSignal): Promise<void> {
  const limits = ({ days, rows }: { days: number; rows: number }) => ({ before: clock.now() - days * DAY, rows });
  for (const log of ["rule_runs", "refused_events", "membership_changes"] as const) {
    await trimLog(db, log, limits(LOG_LIMITS[log]), stopping);
  }
  await trimAuditLog(db, limits(LOG_LIMITS.audit_entries), stopping);
  await trimDefinitionVersions(db, limits(LOG_LIMITS.definition_versions));
  await foldRuleStatistics(db, clock.now() - HOURLY_STATISTICS_DAYS * DAY);
}

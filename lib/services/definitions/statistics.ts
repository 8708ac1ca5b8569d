import type { RuleFigures } from "@/lib/engine/draft";
import type { Portrait } from "../portrait";

/** What each rule has done since the statistics were last cleared. Another process's last few seconds may be missing. */
export async function ruleStatistics({ db, ruleCounter }: Portrait): Promise<Map<string, RuleFigures>> {
  await ruleCounter.flush();
  const sums = await db.prisma.ruleStatistic.groupBy({
    by: ["ruleId"],
    _sum: { executions: true, failures: true, conditionsTime: true, actionsTime: true },
  });
  return new Map(
    sums.map(({ ruleId, _sum }) => [
      ruleId,
      {
        executions: _sum.executions ?? 0,
        failures: _sum.failures ?? 0,
        conditionsTime: _sum.conditionsTime ?? 0,
        actionsTime: _sum.actionsTime ?? 0,
      },
    ]),
  );
}

export async function clearRuleStatistics({ db, ruleCounter }: Portrait): Promise<void> {
  await ruleCounter.flush();
  await db.prisma.ruleStatistic.deleteMany();
}

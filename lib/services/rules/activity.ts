import { z } from "zod";
import { Prisma } from "@/lib/db/generated/client";
import { momentOf } from "../browse/filter";
import { withPeople } from "../browse/people";
import { bucketsOf, type Period } from "../browse/periods";
import { toRuleRun } from "../browse/records";
import type { Portrait } from "../portrait";
import { withoutBookkeeping } from "./effects";

const RUNS_A_PAGE = 20;

/** How often each rule that ran in the last 30 days did so, and failed. */
export async function readRuleFigures(portrait: Portrait) {
  const [from = 0] = bucketsOf("30d", await momentOf(portrait)).starts;
  await portrait.ruleCounter.flush();
  const sums = await portrait.db.prisma.ruleStatistic.groupBy({
    by: ["ruleId"],
    where: { hour: { gte: new Date(from) } },
    _sum: { executions: true, failures: true },
  });
  return {
    rules: sums.map(({ ruleId, _sum }) => ({ ruleId, runs: _sum.executions ?? 0, failures: _sum.failures ?? 0 })),
  };
}

/** A rule's runs and failures for each hour or day of a period. */
export async function readActivity(portrait: Portrait, ruleId: string, period: Period) {
  const { starts } = bucketsOf(period, await momentOf(portrait));
  await portrait.ruleCounter.flush();
  const hours = await portrait.db.prisma.ruleStatistic.findMany({
    where: { ruleId, hour: { gte: new Date(starts[0] ?? 0) } },
  });
  const startOf = (hour: Date) => starts.findLast((start) => start <= hour.getTime());
  const placed = hours.map((figures) => ({ ...figures, start: startOf(figures.hour) }));
  const sums = (field: "executions" | "failures") =>
    starts.map((start) => placed.reduce((sum, hour) => sum + (hour.start === start ? hour[field] : 0), 0));
  return { period, starts, runs: sums("executions"), failures: sums("failures") };
}

export const runsQuery = z.object({
  failed: z.stringbool().default(false),
  offset: z.coerce.number().int().min(0).max(1_000_000).default(0),
});

/** The newest first. */
export async function listRuns(portrait: Portrait, ruleId: string, { failed, offset }: z.output<typeof runsQuery>) {
  const rows = await portrait.db.prisma.ruleRun.findMany({
    where: { ruleId, failures: failed ? { not: Prisma.AnyNull } : undefined },
    orderBy: [{ at: "desc" }, { id: "desc" }],
    skip: offset,
    take: RUNS_A_PAGE + 1,
  });
  const runs = rows.slice(0, RUNS_A_PAGE).map((row) => {
    const run = toRuleRun(row);
    return { ...run, changes: withoutBookkeeping(run.changes), profileId: row.profileId, at: row.at };
  });
  return {
    runs: await withPeople(portrait, runs),
    previous: offset > 0 ? Math.max(0, offset - RUNS_A_PAGE) : undefined,
    next: rows.length > RUNS_A_PAGE ? offset + RUNS_A_PAGE : undefined,
  };
}

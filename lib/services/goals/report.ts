import type { Queryable } from "@/lib/db/database";
import { countByPeriod, countOwners, countSessions, spanOf } from "@/lib/db/reports/conversions";
import type { Goal } from "@/lib/model/definitions";
import { NotFoundError } from "@/lib/model/errors";
import { DAY } from "@/lib/model/instant";
import type { Portrait } from "../portrait";
import { reachedGoal } from "../reports/markers";
import { totals } from "../totals";
import { conversionOf, intervalOf } from "./conversion";
import { atStage, chancesOf, conversionIn, type ReportFilter, selectSessions, stagesOf, testsOf } from "./funnel";
import { periodsBetween } from "./timeline";

export async function requireGoal(portrait: Portrait, id: string): Promise<Goal> {
  const goal = (await portrait.catalog.latest()).get("goal", id);
  if (!goal) throw new NotFoundError(`There is no goal "${id}"`);
  return goal;
}

export async function goalResults(portrait: Portrait, id: string, filter: ReportFilter, signal?: AbortSignal) {
  const goal = await requireGoal(portrait, id);
  const db = portrait.db.bounded({ signal });
  const stages = stagesOf(goal);
  const tests = await testsOf(
    portrait,
    stages.map((stage) => atStage(goal, stage)),
  );
  const chances = await selectSessions(portrait, filter, chancesOf(goal));
  const { now, timeZone } = chances.moment;

  const [counts, [people = 0], { first = now, last = now }] = await Promise.all([
    countSessions(db, await selectSessions(portrait, filter), tests),
    countOwners(db, chances, tests.slice(-1)),
    spanOf(db, chances),
  ]);
  const { unit, starts } = periodsBetween(filter.days ? now - filter.days * DAY : first, Math.max(last, now), timeZone);
  const periods = await countByPeriod(db, chances, tests.slice(-2), starts);

  const funnel = stages.map((stage, index) => ({ stage, sessions: counts[index] ?? 0 }));
  const conversion = conversionIn(funnel);
  return {
    ...conversion,
    interval: intervalOf(conversion),
    people,
    funnel,
    timeline: { unit, timeZone, periods: periods.map(({ start, counts }) => ({ start, ...conversionOf(...counts) })) },
  };
}

export type GoalResults = Awaited<ReturnType<typeof goalResults>>;
export type Timeline = GoalResults["timeline"];

/** The conversion of many goals from one scan. Unknown ids are left out. */
export async function goalFigures(portrait: Portrait, ids: string[], filter: ReportFilter, signal?: AbortSignal) {
  const catalog = await portrait.catalog.latest();
  const goals = ids.flatMap((id) => catalog.get("goal", id) ?? []);
  const tests = await testsOf(
    portrait,
    goals.flatMap((goal) => [chancesOf(goal), reachedGoal(goal.itemId)]),
  );
  async function count(db: Queryable) {
    const counts = await countSessions(db, await selectSessions(portrait, filter), tests);
    return {
      goals: goals.map(({ itemId }, index) => ({
        id: itemId,
        ...conversionOf(counts[2 * index], counts[2 * index + 1]),
      })),
    };
  }
  return totals(portrait, { key: ["goal figures", ids, filter], count, signal });
}

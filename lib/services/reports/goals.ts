import { parsePath } from "@/lib/conditions/path";
import { all, any, sessionProperty } from "@/lib/conditions/wire";
import { sessions } from "@/lib/db/search/collections";
import { countItems } from "@/lib/db/search/page";
import type { Condition } from "@/lib/model/condition";
import type { Goal } from "@/lib/model/definitions";
import { within } from "@/lib/model/errors";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import type { AggregateQuery } from "@/lib/model/query";
import type { GoalReport } from "@/lib/model/report";
import type { Portrait } from "../portrait";
import { type Buckets, countBuckets } from "../search/buckets";
import { selectItems } from "../search/selection";
import { enteredCampaign, reachedGoal, share, startedGoal } from "./markers";

/** The sessions that had the chance to reach a goal. */
function baseOf({ itemId, startEvent, campaignId, metadata: { scope } }: Goal): Condition {
  if (startEvent) return startedGoal(itemId);
  if (campaignId) return enteredCampaign(campaignId);
  return scope && scope !== SYSTEM_SCOPE ? sessionProperty("scope", "equals", scope) : all();
}

/** Counts sessions. `condition` narrows them, and `aggregate.property` splits them. Undefined for an unknown goal. */
export async function reportGoal(
  portrait: Portrait,
  goalId: string,
  { condition, aggregate }: AggregateQuery = {},
  signal?: AbortSignal,
): Promise<GoalReport | undefined> {
  const goal = (await portrait.catalog.latest()).get("goal", goalId);
  if (!goal) return undefined;
  const property = aggregate?.property;
  const path = property ? within(["aggregate", "property"], () => parsePath(property)) : undefined;
  const [db, now] = [portrait.db.bounded({ signal }), portrait.clock.now()];

  async function countSessions(also: Condition): Promise<{ total: number; buckets: Buckets }> {
    const selection = await selectItems(portrait, sessions, { condition, also, now });
    const buckets = path ? await countBuckets(db, selection, path, aggregate) : new Map();
    return { total: await countItems(db, selection), buckets };
  }
  const arrivals = await countSessions(reachedGoal(goalId));
  // Whoever arrived had the chance, even if their session began in another scope. No rate can then pass 1.
  const starts = await countSessions(any(baseOf(goal), reachedGoal(goalId)));

  const stat = (startCount: number, targetCount: number) => ({
    startCount,
    targetCount,
    conversionRate: share(targetCount, startCount),
    percentage: share(targetCount, arrivals.total),
  });
  return {
    globalStats: { ...stat(starts.total, arrivals.total), percentage: 0 },
    split: [...starts.buckets].map(([key, count]) => ({ key, ...stat(count, arrivals.buckets.get(key) ?? 0) })),
  };
}

import { all, any, sessionProperty } from "@/lib/conditions/wire";
import { sessions } from "@/lib/db/search/collections";
import type { Condition } from "@/lib/model/condition";
import type { Goal } from "@/lib/model/definitions";
import { DAY } from "@/lib/model/instant";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import type { Portrait } from "../portrait";
import { enteredCampaign, reachedGoal, startedGoal } from "../reports/markers";
import { selectItems } from "../search/selection";
import { conversionOf } from "./conversion";

export type Stage = "visited" | "entered" | "started" | "reached";

export interface FunnelStep {
  stage: Stage;
  sessions: number;
}

export const stagesOf = ({ campaignId, startEvent }: Pick<Goal, "campaignId" | "startEvent">): Stage[] => [
  "visited",
  ...(campaignId ? (["entered"] as const) : []),
  ...(startEvent ? (["started"] as const) : []),
  "reached",
];

/** A goal's rate is that of its last step. */
export const conversionIn = (funnel: FunnelStep[]) => conversionOf(funnel.at(-2)?.sessions, funnel.at(-1)?.sessions);

export const inScope = (scope?: string | null) =>
  scope && scope !== SYSTEM_SCOPE ? sessionProperty("scope", "equals", scope) : all();

/** The sessions at a stage of a saved goal. Whoever reached the target is at every stage, so no rate can pass 1. */
export function atStage(goal: Goal, stage: Stage): Condition {
  const reached = reachedGoal(goal.itemId);
  const started = goal.startEvent ? any(startedGoal(goal.itemId), reached) : reached;
  const entered = goal.campaignId ? any(enteredCampaign(goal.campaignId), started) : started;
  return { visited: any(inScope(goal.metadata.scope), entered), entered, started, reached }[stage];
}

/** The sessions that had the chance to reach a goal. */
export const chancesOf = (goal: Goal) => atStage(goal, stagesOf(goal).at(-2) ?? "visited");

/** Narrows a report to the sessions of one scope, and to those that began in the last so many days. */
export interface ReportFilter {
  scope?: string;
  days?: number;
}

export function selectSessions(portrait: Portrait, { scope, days }: ReportFilter, also?: Condition) {
  const now = portrait.clock.now();
  const recent = days
    ? sessionProperty("timeStamp", "greaterThan", { propertyValueDate: now - days * DAY })
    : undefined;
  return selectItems(portrait, sessions, { also: all(inScope(scope), recent, also), now });
}

/** Conditions on sessions as tests for the counts. */
export const testsOf = (portrait: Portrait, conditions: Condition[]) =>
  Promise.all(conditions.map(async (also) => (await selectItems(portrait, sessions, { also })).where));

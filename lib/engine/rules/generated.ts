import { evaluate } from "@/lib/conditions/evaluate";
import type { Path } from "@/lib/conditions/path";
import { formatPath, valueAt } from "@/lib/conditions/path";
import { hasEventLeaf, historyNodesOf } from "@/lib/conditions/reads";
import type { Node } from "@/lib/conditions/tree";
import { all, sessionProperty } from "@/lib/conditions/wire";
import type { Condition } from "@/lib/model/condition";
import { type Campaign, type Goal, parseDefinition, type Rule } from "@/lib/model/definitions";
import { formatInstant, parseInstant } from "@/lib/model/instant";
import { nameOf } from "@/lib/model/item";
import type { ActionContext } from "../actions/action-type";
import type { CompiledAction } from "../actions/compile";
import { historyFor } from "../history";
import type { Step } from "../questions";
import { action } from "./built-in";
import { type CompiledRule, compiledRule } from "./rule-index";

// Goals and campaigns work through rules that are made from them whenever the definitions are compiled. These rules
// are never stored, so they cannot overwrite a user's rule or outlive their owner.

export const goalMarker = (goalId: string, stage: "Start" | "Target"): Path => [
  "systemProperties",
  "goals",
  `${goalId}${stage}Reached`,
];
export const campaignMarker = (campaignId: string): Path => ["systemProperties", "campaigns", `${campaignId}Engaged`];

export type Resolve = (condition: Condition) => Node;

function mark(context: ActionContext, marker: Path): void {
  const time = formatInstant(context.event.timeStamp);
  context.change("session", marker, () => time);
  context.change("profile", marker, () => time);
}

interface Generated {
  suffix: string;
  name: string;
  condition: Condition;
  marker: Path;
  priority?: number;
  run(context: ActionContext): Step;
}

function generate(owner: Goal | Campaign, generated: Generated, resolve: Resolve): CompiledRule {
  const { suffix, name, condition, marker, priority, run } = generated;
  const stamp = (storeInSession: boolean) =>
    action("setPropertyAction", { setPropertyName: formatPath(marker), setPropertyValue: "now", storeInSession });
  const definition: Rule = parseDefinition("rule", {
    metadata: {
      id: "generated",
      name: `${nameOf(owner)}: ${name}`,
      scope: owner.metadata.scope,
      hidden: true,
      readOnly: true,
      systemTags: ["generated", owner.itemType],
    },
    condition,
    // What the rule does, for those who read it.
    actions: [stamp(true), stamp(false)],
    linkedItems: [owner.itemId],
    priority,
  });
  // Set apart from parsing, as the suffix may take a long id past the limit for stored ones.
  definition.itemId = definition.metadata.id = owner.itemId + suffix;
  const actions: CompiledAction[] = [{ type: "setPropertyAction", run }];
  return compiledRule(definition, resolve(condition), actions);
}

export function goalRules(goal: Goal, resolve: Resolve): CompiledRule[] {
  const { itemId, startEvent, targetEvent, campaignId, metadata } = goal;
  const [start, target] = [goalMarker(itemId, "Start"), goalMarker(itemId, "Target")];
  const engaged = campaignId ? sessionProperty(campaignMarker(campaignId), "exists") : undefined;
  const started = startEvent ? sessionProperty(start, "exists") : undefined;
  const rules: Generated[] = [];
  if (startEvent) {
    rules.push({
      suffix: "StartEvent",
      name: "started",
      condition: all(startEvent, sessionProperty(start, "missing"), engaged),
      marker: start,
      // biome-ignore lint/correctness/useYield: it has nothing to ask
      *run(context) {
        mark(context, start);
      },
    });
  }
  if (targetEvent) {
    rules.push({
      suffix: "TargetEvent",
      name: "reached",
      condition: all(targetEvent, sessionProperty(target, "missing"), started, engaged),
      marker: target,
      run(context) {
        mark(context, target);
        const reached = { itemId, itemType: "goal", scope: metadata.scope, campaignId, metadata };
        return context.raise({ eventType: "goal", target: reached });
      },
    });
  }
  return rules.map((rule) => generate(goal, rule, resolve)).filter((rule) => hasEventLeaf(rule.condition));
}

/** A goal that starts when the session does, or on the entering event, would be missed: its campaign came too late. */
function* startGoals(context: ActionContext, goals: { id: string; start: Node }[]): Step {
  const { visit, event, session } = context;
  if (!session) return;
  const opening = {
    ...event,
    eventType: "sessionCreated",
    timeStamp: session.timeStamp,
    source: undefined,
    target: session,
    properties: {},
    flattenedProperties: undefined,
  };
  for (const { id, start } of goals) {
    const history = yield* historyFor(visit.draft, visit.person, historyNodesOf(start));
    const starts = (candidate: typeof event) =>
      evaluate(start, { event: candidate, session, profile: context.profile, history }, visit.draft.moment);
    const marker = goalMarker(id, "Start");
    if (valueAt(session, marker) == null && (starts(opening) || starts(event))) mark(context, marker);
  }
}

export function campaignRules(campaign: Campaign, goals: Goal[], timeZone: string, resolve: Resolve): CompiledRule[] {
  const { itemId, entryCondition, startDate, endDate, timezone } = campaign;
  if (!entryCondition) return [];
  const began = (operator: "greaterThan" | "lessThan", date: Campaign["startDate"]) =>
    date == null
      ? undefined
      : sessionProperty("timeStamp", operator, { propertyValueDate: parseInstant(date, timezone || timeZone) });
  const marker = campaignMarker(itemId);
  const starts = goals.flatMap(({ itemId: id, startEvent }) =>
    startEvent ? [{ id, start: resolve(startEvent) }] : [],
  );

  const rule = generate(
    campaign,
    {
      suffix: "EntryEvent",
      name: "entered",
      condition: all(entryCondition, began("greaterThan", startDate), began("lessThan", endDate)),
      marker,
      priority: -5,
      *run(context) {
        const isFirstEntry = valueAt(context.session, marker) == null;
        mark(context, marker);
        if (isFirstEntry) yield* startGoals(context, starts);
      },
    },
    resolve,
  );
  return [{ ...rule, storedEventsOnly: !hasEventLeaf(rule.condition) }];
}

import { splitRule } from "@/lib/conditions/edit/trigger";
import { attemptCondition } from "@/lib/conditions/resolve";
import { allOf, isHistoryNode, type Node, nodesOf } from "@/lib/conditions/tree";
import type { PastEvents } from "@/lib/db/rules/past-events";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { checkDefinition } from "@/lib/engine/catalog/check";
import { compiledRule, RuleIndex } from "@/lib/engine/rules/rule-index";
import { parseDefinition, type Rule } from "@/lib/model/definitions";
import { InputError, within } from "@/lib/model/errors";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import { isObject, type Properties } from "@/lib/model/json";
import type { Portrait } from "../portrait";

/** Reads a rule as the editor holds it, which may have no id yet and may be switched off. */
export function parseDraftRule(fields: Properties): Rule {
  const metadata = isObject(fields.metadata) ? fields.metadata : {};
  const id = metadata.id || fields.itemId || "draft";
  return within(["rule"], () => parseDefinition("rule", { ...fields, metadata: { ...metadata, id, enabled: true } }));
}

/** What saving would refuse in a rule's actions. An unknown type is taken for an absent plugin's, as saving takes it. */
export async function checkActions(portrait: Portrait, fields: Properties) {
  const { problems } = checkDefinition(parseDraftRule(fields), await portrait.catalog.latest());
  return { problems: problems.filter(({ path }) => path[0] === "actions" && path[2] !== "type") };
}

export function compileDraft(rule: Rule, catalog: Catalog) {
  const { conditions, actions, problems } = checkDefinition(rule, catalog);
  return within(["rule"], () => {
    if (problems.length > 0) throw new InputError(problems);
    return compiledRule(rule, conditions[0] ?? allOf([]), actions);
  });
}

const readsEventAlone = (node: Node) =>
  nodesOf(node).every((part) => {
    if ("holder" in part) return part.holder === "event" || typeof part.holder === "object";
    return !isHistoryNode(part) && part.kind !== "ids" && part.kind !== "bucket";
  });

/** The "When" of a rule, as a filter on events. */
export function triggerOf({ condition }: Rule, { conditionTypes }: Catalog): Node {
  const { when } = splitRule(condition, [...conditionTypes.values()]);
  const { node, problems } = attemptCondition(when, "rule", conditionTypes);
  return when && problems.length === 0 && readsEventAlone(node) ? node : allOf([]);
}

/** The past events that would have reached a rule and that pass a filter. */
export function eventsReaching(rule: Rule, condition: Node, search: Omit<PastEvents, "hears" | "scope">): PastEvents {
  const scope = rule.metadata.scope === SYSTEM_SCOPE ? undefined : rule.metadata.scope || undefined;
  const index = new RuleIndex([compiledRule(rule, condition, [])]);
  return { ...search, scope, hears: (eventType) => index.candidates(eventType, scope).length > 0 };
}

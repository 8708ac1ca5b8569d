import { fold } from "@/lib/conditions/fold";
import type { ParameterInfo } from "@/lib/conditions/parameters";
import { conditionsIn, isCondition } from "@/lib/conditions/wire";
import type { Action, Condition } from "@/lib/model/condition";
import type { Definition, DefinitionRef, Scoring, Segment } from "@/lib/model/definitions";
import { listOf } from "@/lib/model/json";
import type { Catalog } from "./catalog";
import { conditionsOf } from "./conditions-of";

function namedBy(
  { parameterValues }: Condition | Action,
  parameters: Record<string, ParameterInfo> = {},
): DefinitionRef[] {
  return Object.entries(parameters).flatMap(([name, { refersTo: kind }]) =>
    kind ? listOf(parameterValues[name]).map((id) => ({ kind, id: String(id) })) : [],
  );
}

function linksOf(definition: Definition, catalog: Catalog): DefinitionRef[] {
  switch (definition.itemType) {
    case "rule":
      return definition.actions.flatMap((action) => namedBy(action, catalog.actionTypes.get(action.type)?.parameters));
    case "goal":
    case "campaignevent":
      return definition.campaignId ? [{ kind: "campaign", id: definition.campaignId }] : [];
    case "campaign":
      return definition.primaryGoal ? [{ kind: "goal", id: definition.primaryGoal }] : [];
    case "segment":
    case "scoring":
      // Also what it reads through a custom type, or by a bare path such as scores.loyalty.
      return (
        catalog.classifiers.get(definition.itemType, definition.itemId)?.needs.map(({ kind, id }) => ({ kind, id })) ??
        []
      );
    default:
      return [];
  }
}

/** The definitions that this one names, whether or not they exist. */
export function referencesOf(definition: Definition, catalog: Catalog): DefinitionRef[] {
  const roots =
    definition.itemType === "conditionType"
      ? [definition.parentCondition]
      : conditionsOf(definition).map(({ condition }) => condition);
  const inConditions = conditionsIn(roots).flatMap((condition): DefinitionRef[] => [
    ...(catalog.get("conditionType", condition.type) ? [{ kind: "conditionType" as const, id: condition.type }] : []),
    ...namedBy(condition, catalog.conditionTypes.get(condition.type)?.parameters),
  ]);
  return [
    ...new Map(
      [...inConditions, ...linksOf(definition, catalog)].map((ref) => [`${ref.kind}:${ref.id}`, ref]),
    ).values(),
  ];
}

/** The saved definitions that name this one, enabled or not. */
export function dependentsOf(catalog: Catalog, { kind, id }: DefinitionRef): Definition[] {
  return catalog.source.stored.filter((definition) =>
    referencesOf(definition, catalog).some((reference) => reference.kind === kind && reference.id === id),
  );
}

/** The condition without its references to a segment or a plan; undefined when nothing is left. */
function prune(condition: Condition, gone: DefinitionRef): Condition | undefined {
  const { type, parameterValues: values } = condition;
  const withValues = (changed: object) => ({ ...condition, parameterValues: { ...values, ...changed } });
  const pruned = (child: unknown) => (isCondition(child) ? prune(child, gone) : child);

  if (type === "scoringCondition")
    return gone.kind === "scoring" && values.scoringPlanId === gone.id ? undefined : condition;
  if (type === "profileSegmentCondition" && gone.kind === "segment") {
    const segments = listOf(values.segments).filter((id) => fold(String(id)) !== fold(gone.id));
    if (segments.length === listOf(values.segments).length) return condition;
    return segments.length > 0 ? withValues({ segments }) : undefined;
  }
  if (type === "notCondition") {
    const subCondition = pruned(values.subCondition);
    if (subCondition === values.subCondition) return condition;
    return subCondition ? withValues({ subCondition }) : undefined;
  }
  if (type !== "booleanCondition") return condition;
  const children = listOf(values.subConditions);
  const kept = children.map(pruned);
  if (kept.every((child, index) => child === children[index])) return condition;
  const [first, ...others] = kept.filter((child) => child !== undefined);
  if (others.length === 0 && (first === undefined || isCondition(first))) return first;
  return withValues({ subConditions: [first, ...others] });
}

/** A segment or a plan as it is once another that it names is deleted. One that is left with nothing is disabled. */
export function withoutReferences(definition: Segment | Scoring, gone: DefinitionRef): Segment | Scoring {
  const disabled = { ...definition.metadata, enabled: false };
  if (definition.itemType === "segment") {
    const condition = definition.condition && prune(definition.condition, gone);
    return condition ? { ...definition, condition } : { ...definition, condition: undefined, metadata: disabled };
  }
  const elements = definition.elements.flatMap((element) => {
    const condition = prune(element.condition, gone);
    return condition ? [{ ...element, condition }] : [];
  });
  return { ...definition, elements, metadata: elements.length > 0 ? definition.metadata : disabled };
}

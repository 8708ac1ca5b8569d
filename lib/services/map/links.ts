import { namingOf, pathNamed } from "@/lib/conditions/describe/action";
import { textOf } from "@/lib/conditions/describe/parts";
import { lookupsIn, sourceOf } from "@/lib/conditions/describe/value-source";
import { splitRule } from "@/lib/conditions/edit/trigger";
import { formatPath, type Path } from "@/lib/conditions/path";
import { eventTypesNamedBy, eventTypesOf, hasEventLeaf, historyNodesOf, profilePathsOf } from "@/lib/conditions/reads";
import { attemptCondition } from "@/lib/conditions/resolve";
import { filtersOf } from "@/lib/conditions/tree";
import { stepsOf } from "@/lib/conditions/vocabulary";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { conditionsOf, type PlacedCondition } from "@/lib/engine/catalog/conditions-of";
import { referencesOf } from "@/lib/engine/catalog/dependents";
import type { Action, Condition } from "@/lib/model/condition";
import type { Definition } from "@/lib/model/definitions";
import { parseDraftRule } from "../rules/draft-rule";
import { spellingIn } from "../rules/example";

// What one definition takes in and puts out.

export const MAPPED_DEFINITIONS = ["rule", "segment", "scoring", "goal", "campaign", "userList"] as const;
export type MapKind = (typeof MAPPED_DEFINITIONS)[number] | "eventType" | "property";

export interface Thing {
  kind: MapKind;
  /** A property's is its path. `ANY` stands for whichever event type or property comes. */
  id: string;
}

export const ANY = "*";

/**
 * - triggers: it makes a rule, a goal or a campaign act
 * - decides: a segment or a score is worked out again when it changes
 * - informs: it is only looked at, when something else has set the reader off
 * - changes: a rule writes or raises it
 */
export type Relation = "triggers" | "decides" | "informs" | "changes";

export interface Link {
  thing: Thing;
  relation: Relation;
}

const eventType = (id: string): Thing => ({ kind: "eventType", id });
const as = (relation: Relation, things: Thing[]) => things.map((thing): Link => ({ thing, relation }));

const propertyAt = (path: Path): Thing[] =>
  path[0] === "properties" && path.length > 1 ? [{ kind: "property", id: formatPath(path.slice(0, 2)) }] : [];

const definitionsIn = (definition: Definition, catalog: Catalog): Thing[] =>
  referencesOf(definition, catalog).flatMap(({ kind, id }) =>
    MAPPED_DEFINITIONS.filter((mapped) => mapped === kind).map((mapped) => ({ kind: mapped, id })),
  );

const namedIn = (part: { condition?: Condition; actions?: Action[] }, catalog: Catalog) =>
  definitionsIn(parseDraftRule(part), catalog);

/** The event types that are about a definition, which stands for them where the condition names it. */
const ABOUT = new Map([
  ["segmententered", "segment"],
  ["segmentleft", "segment"],
  ["goal", "goal"],
]);

function inputsOf({ condition, place }: PlacedCondition, catalog: Catalog): Link[] {
  const { node } = attemptCondition(condition, place, catalog.conditionTypes);
  const spell = spellingIn(condition);
  const pastTypes = historyNodesOf(node).flatMap((history) =>
    history.kind === "count" && history.of === "session"
      ? ["sessioncreated"]
      : filtersOf(history).flatMap((filter) => eventTypesOf(filter) ?? [ANY]),
  );
  const read = [
    ...profilePathsOf(node).flatMap(propertyAt),
    ...pastTypes.map((type) => eventType(spell(type))),
    ...namedIn({ condition }, catalog),
  ];
  if (place !== "rule") return as("decides", read);

  const { when } = splitRule(condition, [...catalog.conditionTypes.values()]);
  const named = namedIn({ condition: when }, catalog);
  const heard = eventTypesOf(node) ?? [...eventTypesNamedBy(node), ...(hasEventLeaf(node) ? [ANY] : [])];
  const unnamed = heard.filter((type) => !named.some(({ kind }) => kind === ABOUT.get(type)));
  return [...as("triggers", [...named, ...unnamed.map((type) => eventType(spell(type)))]), ...as("informs", read)];
}

const COPYING_ACTIONS = ["copyPropertiesAction", "allEventToProfilePropertiesAction", "updatePropertiesAction"];

function outputsOf(action: Action, catalog: Catalog): Thing[] {
  const { type, parameterValues } = action;
  const isFixed = (written: unknown) => sourceOf(written).from === "fixed" && lookupsIn(written).length === 0;
  if (COPYING_ACTIONS.includes(type)) return [{ kind: "property", id: ANY }];
  if (type === "sendEventAction") {
    return [eventType(isFixed(parameterValues.eventType) ? textOf(parameterValues.eventType) : ANY)];
  }
  const written = Object.entries(catalog.actionTypes.get(type)?.parameters ?? {}).flatMap(([name, { kind }]) => {
    const naming = namingOf(action, name, kind);
    if (naming?.item !== "profile") return [];
    if (!isFixed(parameterValues[name])) return [{ kind: "property" as const, id: ANY }];
    return propertyAt(stepsOf(pathNamed(naming, textOf(parameterValues[name]))));
  });
  return [...written, ...namedIn({ actions: [action] }, catalog)];
}

function ownLinksOf(definition: Definition, catalog: Catalog): Link[] {
  switch (definition.itemType) {
    case "rule": {
      const lookups = definition.actions.flatMap(({ parameterValues }) => lookupsIn(parameterValues));
      const read = lookups.flatMap(({ from, path }) => (from === "profile" ? propertyAt(stepsOf(path)) : []));
      const outputs = definition.actions.flatMap((action) => outputsOf(action, catalog));
      return [...as("informs", read), ...as("changes", outputs)];
    }
    case "segment":
    case "scoring":
      return as("decides", definitionsIn(definition, catalog));
    case "goal":
      return as("informs", definition.campaignId ? [{ kind: "campaign", id: definition.campaignId }] : []);
    default:
      return [];
  }
}

export const linksOf = (definition: Definition, catalog: Catalog): Link[] => [
  ...conditionsOf(definition).flatMap((placed) => inputsOf(placed, catalog)),
  ...ownLinksOf(definition, catalog),
];

import { describeConditionType } from "@/lib/conditions/condition-type";
import { formatPath } from "@/lib/conditions/path";
import { humanize, type Item, type PropertyInfo, type ValueKind, type Vocabulary } from "@/lib/conditions/vocabulary";
import { describeActionType } from "@/lib/engine/actions/action-type";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { nameOf } from "@/lib/model/item";
import type { PropertyType } from "@/lib/model/property-type";

const KINDS = new Map<unknown, ValueKind>([
  ["integer", "number"],
  ["long", "number"],
  ["float", "number"],
  ["double", "number"],
  ["date", "date"],
  ["boolean", "boolean"],
  ["geoPoint", "place"],
]);

const declaredProperty = ({ itemId, metadata, type, multivalued }: PropertyType): PropertyInfo => ({
  path: formatPath(["properties", itemId]),
  name: metadata.name && metadata.name !== itemId ? metadata.name : humanize(itemId),
  type: KINDS.get(type) ?? "text",
  multivalued,
  declaredAs: itemId,
});

const NAMED_KINDS = ["segment", "userList", "scoring", "goal", "campaign", "rule", "scope"] as const;

export const byName = (a: { name: string }, b: { name: string }) => a.name.localeCompare(b.name, "en");

/** What the definitions alone say, with no look at the data. It is enough to name things. */
export function declaredVocabulary(catalog: Catalog): Vocabulary {
  const propertiesOf = (item: Item) =>
    catalog
      .list("propertyType")
      // A set has no value of its own; its parts are found in the data.
      .filter(({ target, type }) => (target ?? "profiles") === `${item}s` && type !== "set")
      .map(declaredProperty);
  const named = NAMED_KINDS.map((kind) => {
    const names = catalog.list(kind).map((definition) => ({ id: definition.itemId, name: nameOf(definition) }));
    return [kind, names.sort(byName)];
  });
  return {
    timeZone: catalog.timeZone,
    properties: { profile: propertiesOf("profile"), session: propertiesOf("session"), event: propertiesOf("event") },
    eventTypes: [],
    consents: [],
    definitions: Object.fromEntries(named),
    conditionTypes: [...catalog.conditionTypes.values()].map(describeConditionType),
    actionTypes: [...catalog.actionTypes.values()].map(describeActionType),
  };
}

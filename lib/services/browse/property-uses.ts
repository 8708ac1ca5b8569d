import { formatPath, type Path } from "@/lib/conditions/path";
import { attemptCondition } from "@/lib/conditions/resolve";
import { filtersOf, isHistoryNode, type Node, nodesOf } from "@/lib/conditions/tree";
import { stepsOf } from "@/lib/conditions/vocabulary";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { conditionsOf } from "@/lib/engine/catalog/conditions-of";
import type { Action } from "@/lib/model/condition";
import type { Definition } from "@/lib/model/definitions";
import { nameOf } from "@/lib/model/item";
import type { Portrait } from "../portrait";

interface Use {
  item: string;
  path: Path;
}

function readBy(node: Node): Use[] {
  return nodesOf(node).flatMap((part): Use[] => {
    if (!isHistoryNode(part))
      return "holder" in part && typeof part.holder === "string" ? [{ item: part.holder, path: part.path }] : [];
    const aggregated = "path" in part && part.path ? [{ item: "event", path: part.path }] : [];
    return [...aggregated, ...filtersOf(part).flatMap(readBy)];
  });
}

/** The parameters in which actions name the property that they write, with what must stand before each. */
const WRITTEN_PARAMETERS = {
  setPropertyName: "",
  propertyName: "properties.",
  profilePropertyName: "properties.",
  sessionPropertyName: "properties.",
};

function writtenBy({ parameterValues: values }: Action): Use[] {
  return Object.entries(WRITTEN_PARAMETERS).flatMap(([name, prefix]) => {
    const item = values.storeInSession || name === "sessionPropertyName" ? "session" : "profile";
    return typeof values[name] === "string" ? [{ item, path: stepsOf(prefix + values[name]) }] : [];
  });
}

const usesOf = (definition: Definition, { conditionTypes }: Catalog): Use[] => [
  ...conditionsOf(definition).flatMap(({ condition, place }) =>
    readBy(attemptCondition(condition, place, conditionTypes).node),
  ),
  ...(definition.itemType === "rule" ? definition.actions.flatMap(writtenBy) : []),
];

/** Each saved definition with the properties that it tests or sets. */
export async function readPropertyUses(portrait: Portrait) {
  const catalog = await portrait.catalog.latest();
  const users = catalog.source.stored.map((definition) => ({
    kind: definition.itemType,
    id: definition.itemId,
    name: nameOf(definition),
    properties: usesOf(definition, catalog).map(({ item, path }) => ({ item, path: formatPath(path) })),
  }));
  return users.filter(({ properties }) => properties.length > 0);
}

export async function readPropertyTypes(portrait: Portrait) {
  const catalog = await portrait.catalog.latest();
  return {
    declared: catalog
      .list("propertyType")
      .map(({ itemId, type, mergeStrategy }) => ({ id: itemId, type, mergeStrategy })),
    valueTypes: [...catalog.valueTypes.values()].map(({ id, name }) => ({ id, name })),
  };
}

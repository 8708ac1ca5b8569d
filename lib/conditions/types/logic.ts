import { InputError } from "@/lib/model/errors";
import { primitiveCondition } from "../condition-type";
import { boolean, choice, many, path, required, subCondition, text, withDefault } from "../parameters";
import { ALWAYS, type Node, negation } from "../tree";

export const logicTypes = [
  primitiveCondition({
    id: "booleanCondition",
    name: "Group",
    appliesTo: "any",
    sentence: "{operator} of {subConditions}",
    parameters: { operator: withDefault(choice(["and", "or"]), "and"), subConditions: many(subCondition()) },
    build({ operator }, resolution, { subConditions }) {
      if (!Array.isArray(subConditions)) throw InputError.at(["subConditions"], "Expected a list of conditions");
      return {
        kind: operator,
        children: subConditions.map((child, index) => resolution.child(child, ["subConditions", index])),
      };
    },
  }),
  primitiveCondition({
    id: "notCondition",
    name: "Not",
    appliesTo: "any",
    sentence: "Not {subCondition}",
    parameters: { subCondition: required(subCondition({ label: "A condition to negate" })) },
    build: ({ subCondition }, resolution) => negation(resolution.child(subCondition, ["subCondition"])),
  }),
  primitiveCondition({
    id: "matchAllCondition",
    name: "Everything",
    appliesTo: "any",
    sentence: "Always true",
    parameters: {},
    build: () => ALWAYS,
  }),
  primitiveCondition({
    id: "idsCondition",
    name: "Ids",
    description: "The item's id is, or is not, one of a list. Case matters.",
    appliesTo: "any",
    sentence: "Id is one of {ids}: {match}",
    parameters: { ids: required(many(text({ label: "A list of ids" }))), match: withDefault(boolean(), true) },
    build({ ids, match }, { item }) {
      const listed: Node = { kind: "ids", item, ids };
      return match ? listed : negation(listed);
    },
  }),
  primitiveCondition({
    id: "nestedCondition",
    name: "One entry of a list",
    description: "A single object in a list meets the whole condition, whose paths stay absolute.",
    appliesTo: "any",
    sentence: "One entry of {path} matches {subCondition}",
    parameters: {
      path: required(path({ label: "The list" })),
      subCondition: required(subCondition({ label: "A condition on its entries" })),
    },
    build: ({ path, subCondition }, resolution) => resolution.nested(path, subCondition, ["subCondition"]),
  }),
];

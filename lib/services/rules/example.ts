import { textOf } from "@/lib/conditions/describe/parts";
import { lookupsIn } from "@/lib/conditions/describe/value-source";
import { fold } from "@/lib/conditions/fold";
import { formatPath, parsePath } from "@/lib/conditions/path";
import { eventTypesNamedBy } from "@/lib/conditions/reads";
import { attemptCondition } from "@/lib/conditions/resolve";
import { type CompareNode, type Node, nodesOf } from "@/lib/conditions/tree";
import { stepsOf } from "@/lib/conditions/vocabulary";
import { conditionsIn } from "@/lib/conditions/wire";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { changeAt } from "@/lib/engine/write";
import type { Rule } from "@/lib/model/definitions";
import { parseInput, within } from "@/lib/model/errors";
import {
  COMMON_EVENT_TYPES,
  type EventInput,
  eventInput,
  INTERNAL_EVENT_TYPES,
  RESTRICTED_EVENT_TYPES,
} from "@/lib/model/event";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import { listOf, type Properties } from "@/lib/model/json";

// An event made up from what a rule reads, for when there is no stored one to try it on.

const KNOWN_TYPES = [...COMMON_EVENT_TYPES, ...INTERNAL_EVENT_TYPES, ...RESTRICTED_EVENT_TYPES];

/** A resolved condition holds its texts folded. This finds how its author, or Portrait, spells one. */
export function spellingIn(written: unknown): (folded: string) => string {
  const texts = conditionsIn(written).flatMap(({ parameterValues }) => Object.values(parameterValues).flatMap(listOf));
  const spellings = new Map([...KNOWN_TYPES, ...texts].map((text) => [fold(textOf(text)), textOf(text)]));
  return (folded) => spellings.get(folded) ?? folded;
}

/** Faulty rows are passed over, so that a rule can be looked at while it is being written. */
export const looseConditionOf = (rule: Rule, catalog: Catalog): Node =>
  attemptCondition(rule.condition, "rule", catalog.conditionTypes).node;

function wantedValue({ comparison }: CompareNode, spell: (folded: string) => string): string {
  const [test] = comparison.negated ? [] : comparison.tests;
  if (test?.kind === "textIn") return spell(textOf(test.texts[0] ?? test.booleans[0]));
  if (test?.kind === "substring") return spell(test.fragments[0] ?? "");
  return test?.kind === "numberIn" ? textOf(test.numbers[0]) : "";
}

/** The server gives these to every event. */
const GIVEN = ["timeStamp", "itemId", "itemType", "profileId", "sessionId"];

/** Each path of the event that the rule reads, with a value that it asks for where it asks for one. */
export function exampleFields(rule: Rule, catalog: Catalog): Record<string, string> {
  const node = looseConditionOf(rule, catalog);
  const spell = spellingIn(rule.condition);
  const fields = new Map([["eventType", spell(eventTypesNamedBy(node)[0] ?? "view")]]);
  if (rule.metadata.scope && rule.metadata.scope !== SYSTEM_SCOPE) fields.set("scope", rule.metadata.scope);
  const add = (path: string, value: string) => fields.set(path, fields.get(path) || value);
  for (const part of nodesOf(node)) {
    if (part.kind === "compare" && part.holder === "event") add(formatPath(part.path), wantedValue(part, spell));
  }
  for (const { from, path } of rule.actions.flatMap(({ parameterValues }) => lookupsIn(parameterValues))) {
    if (from === "event" && stepsOf(path).length > 0) add(path, "");
  }
  const isLeaf = (path: string) => ![...fields.keys()].some((other) => other.startsWith(`${path}.`));
  const isTypable = (path: string) => !GIVEN.includes(path) && !/^(target|source|properties)$/.test(path);
  return Object.fromEntries([...fields].filter(([path]) => isLeaf(path) && isTypable(path)));
}

/** The event with these values at these paths. Empty ones are left out. */
export function eventFromFields(fields: Properties): EventInput {
  let event: Properties = {};
  for (const [path, value] of Object.entries(fields)) {
    if (value === "") continue;
    const steps = within([path], () => parsePath(path));
    // A value in the way of a longer path gives way to it.
    for (let length = 1; length < steps.length; length++) {
      event = changeAt(event, steps.slice(0, length), (holder) => (typeof holder === "object" ? holder : undefined));
    }
    event = changeAt(event, steps.map(String), () => value);
  }
  return parseInput(eventInput, event);
}

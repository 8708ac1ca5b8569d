import type { Condition } from "@/lib/model/condition";
import { listOf } from "@/lib/model/json";
import type { ParameterInfo } from "../parameters";
import { eventTypesOf, hasEventLeaf } from "../reads";
import { attemptCondition } from "../resolve";
import { findConditionType, type Vocabulary } from "../vocabulary";
import { conditionsIn } from "../wire";
import { entriesOf, keyOf, outlineOf } from "./outline";
import { typesOf } from "./review";

// A rule can be valid and yet be of no use. These are said as warnings, since such a rule may be stored.

/** Why no event can set off a rule with this condition, where that can be told without any data. */
export function whyNeverFires(
  condition: Condition | null | undefined,
  vocabulary: Vocabulary,
  { verdict = "This rule can never run", needsEvent = true } = {},
): string | undefined {
  const noTrigger = `${verdict}, as no event sets it off. Choose one.`;
  if (!condition) return noTrigger;
  const { node, problems } = attemptCondition(condition, "rule", typesOf(vocabulary));
  if (problems.length > 0) return undefined;
  if (needsEvent && !hasEventLeaf(node)) return noTrigger;
  if (eventTypesOf(node)?.length !== 0) return undefined;
  return `${verdict}, as one event cannot be of two types. Change “all” to “any”, or delete a row.`;
}

const NOUNS = { segment: "segment", userList: "list", goal: "goal", scoring: "scoring plan", campaign: "campaign" };

/** Names the first segment, list, goal, plan or campaign in a parameter's value that does not exist. */
export function missingReference({ refersTo }: ParameterInfo, value: unknown, { definitions }: Vocabulary) {
  const [, noun] = Object.entries(NOUNS).find(([kind]) => kind === refersTo) ?? [];
  const known = refersTo && definitions[refersTo];
  if (!noun || !known) return undefined;
  const missing = listOf(value).find((id) => id !== "" && !known.some((definition) => definition.id === id));
  return missing === undefined ? undefined : `The ${noun} “${missing}” does not exist. Choose another.`;
}

/** The same for each row of a condition, by the key of its address. */
export function missingReferences(condition: Condition | undefined, vocabulary: Vocabulary): Record<string, string> {
  const missingIn = ({ type, parameterValues }: Condition) =>
    Object.entries(findConditionType(vocabulary, type)?.parameters ?? {}).map(([name, parameter]) =>
      missingReference(parameter, parameterValues[name], vocabulary),
    );
  return Object.fromEntries(
    entriesOf(outlineOf(condition)).flatMap(({ entry, address }) => {
      const message = entry.kind === "row" && conditionsIn(entry.condition).flatMap(missingIn).find(Boolean);
      return message ? [[keyOf(address), message]] : [];
    }),
  );
}

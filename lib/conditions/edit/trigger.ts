import { dequal } from "dequal";
import type { Condition } from "@/lib/model/condition";
import type { ConditionTypeInfo } from "../condition-type";
import { all, conditionsIn } from "../wire";
import { conjunctsOf, type Entry, entryOf, matchOf, outlineOf, wireOf } from "./outline";

// A rule has one condition. The editor shows it in two parts that must both hold.

export interface RuleParts {
  /** What it says of the event alone. */
  when?: Condition;
  onlyIf?: Condition;
}

type Types = readonly Pick<ConditionTypeInfo, "id" | "appliesTo">[];

const COMBINING = ["booleanCondition", "notCondition", "nestedCondition", "matchAllCondition"];

const isAboutEvent = (condition: Condition, types: Types) =>
  conditionsIn(condition).every(
    ({ type }) => COMBINING.includes(type) || types.find(({ id }) => id === type)?.appliesTo === "event",
  );

const isAll = (entry: Entry) => entry.kind === "group" && matchOf(entry) === "all";

const flattened = (condition: Condition): Condition[] =>
  isAll(entryOf(condition)) ? conjunctsOf(condition).flatMap(flattened) : [condition];

/** An empty "all" always holds, and stands for a part that is not there. */
const unlessEmpty = (condition: Condition) => (conjunctsOf(condition).length > 0 ? condition : undefined);

export function splitRule(condition: Condition | null | undefined, types: Types): RuleParts {
  if (!condition) return {};
  const conjuncts = conjunctsOf(condition);
  const [first, second, third] = conjuncts;
  const areGroups = conjuncts.every((conjunct) => entryOf(conjunct).kind === "group");
  // As `joinRule` writes it, which lets a row about the event stay where the user put it.
  if (first && second && !third && areGroups && isAboutEvent(first, types)) {
    return { when: unlessEmpty(first), onlyIf: unlessEmpty(second) };
  }
  if (isAboutEvent(condition, types)) return { when: unlessEmpty(condition) };
  const rows = flattened(condition);
  return {
    when: unlessEmpty(all(...rows.filter((row) => isAboutEvent(row, types)))),
    onlyIf: all(...rows.filter((row) => !isAboutEvent(row, types))),
  };
}

/** The condition that `splitRule` takes apart into these again. */
export function joinRule({ when, onlyIf }: RuleParts, types: Types): Condition | undefined {
  if (!onlyIf && dequal(splitRule(when, types).when, when)) return when;
  return all(wireOf(outlineOf(when)), wireOf(outlineOf(onlyIf)));
}

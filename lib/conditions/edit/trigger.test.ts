import fc from "fast-check";
import { expect, test } from "vitest";
import { eventConditions, NOW, profileConditions, samplePeople } from "@/test/arbitrary-conditions";
import { evaluate } from "../evaluate";
import { resolveCondition } from "../resolve";
import { BUILT_IN_CONDITION_TYPES } from "../types";
import { BARE_VOCABULARY } from "../vocabulary";
import { all, any, not } from "../wire";
import { problemsOf } from "./review";
import { joinRule, splitRule } from "./trigger";

const types = BARE_VOCABULARY.conditionTypes;
const subjects = samplePeople(15, 7).flatMap(({ profile, events, sessions }) =>
  events.map((event) => ({ event, profile, history: { events, sessions } })),
);

function meaningOf(wire) {
  const node = resolveCondition(wire ?? all(), "rule", BUILT_IN_CONDITION_TYPES);
  return subjects.map((subject) => evaluate(node, subject, { now: NOW, timeZone: "UTC" }));
}

const ruleConditions = fc
  .tuple(eventConditions, profileConditions, eventConditions)
  .chain(([a, b, c]) => fc.constantFrom(a, b, all(b, a), all(a, all(b, c)), all(any(a, b), c), not(all(a, b))));

test("any rule opens as When and Only if with no problem, and joins again with its meaning unchanged", () => {
  const property = fc.property(ruleConditions, (wire) => {
    const parts = splitRule(wire, types);
    expect(problemsOf(parts.when, "eventFilter", BARE_VOCABULARY).size).toBe(0);
    expect(problemsOf(parts.onlyIf, "rule", BARE_VOCABULARY).size).toBe(0);
    expect(meaningOf(joinRule(parts, types))).toEqual(meaningOf(wire));
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
});

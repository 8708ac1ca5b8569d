import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NOW, profileConditions, samplePeople } from "@/test/arbitrary-conditions";
import { phraseOf } from "../describe/phrase";
import { evaluate } from "../evaluate";
import { resolveCondition } from "../resolve";
import { BUILT_IN_CONDITION_TYPES } from "../types";
import { BARE_VOCABULARY } from "../vocabulary";
import { all, any, condition, did, not, profileProperty } from "../wire";
import { duplicate, move, negate, nextGap, remove, replace, ungroup, wrap } from "./edits";
import { entriesOf, outlineOf, patched, wireOf } from "./outline";
import { problemsOf } from "./review";
import { startersAt } from "./starters";
import { warningsOf } from "./warnings";

const context = { vocabulary: BARE_VOCABULARY, place: "segment" };
const people = samplePeople(40, 7);

/** Who matches, after the trip through JSON that saving makes. */
function meaningOf(wire) {
  const node = resolveCondition(JSON.parse(JSON.stringify(wire)), "segment", BUILT_IN_CONDITION_TYPES);
  return people.map(({ profile, events, sessions }) =>
    evaluate(node, { profile, history: { events, sessions } }, { now: NOW, timeZone: "UTC" }),
  );
}

const forAnyCondition = (check) =>
  fc.assert(fc.property(profileConditions, fc.nat(), check), { seed: 5, numRuns: 250 });

const someEntry = (outline, pick) => {
  const entries = entriesOf(outline).slice(1);
  return entries[pick % entries.length];
};

describe("any valid condition", () => {
  test("opens in the builder with no problem, and saves with its meaning unchanged", () => {
    forAnyCondition((wire) => {
      expect(problemsOf(wire, "segment", BARE_VOCABULARY).size).toBe(0);
      expect(meaningOf(wireOf(outlineOf(wire)))).toEqual(meaningOf(wire));
    });
  });

  test("keeps its meaning when a slot is given the value that it shows", () => {
    const retyped = (part) => {
      if (part.kind === "filter") return [part.set(part.conditions)];
      if (part.kind === "list") return part.values.length > 0 ? [part.set(part.values.map(({ value }) => value))] : [];
      return ["text", "number", "date"].includes(part.kind) && part.value !== "" ? [part.set(part.value)] : [];
    };
    forAnyCondition((wire) => {
      for (const { entry } of entriesOf(outlineOf(wire)).filter(({ entry }) => entry.kind === "row")) {
        for (const patch of phraseOf(entry.condition, context).flatMap(retyped)) {
          expect(meaningOf(patched(entry.condition, patch))).toEqual(meaningOf(entry.condition));
        }
      }
    });
  });

  test("keeps its meaning when an entry is wrapped or duplicated, and negating gives the exact opposite", () => {
    forAnyCondition((wire, pick) => {
      const outline = outlineOf(all(wire));
      const { address } = someEntry(outline, pick);
      expect(meaningOf(wireOf(wrap(outline, address).outline))).toEqual(meaningOf(wire));
      expect(meaningOf(wireOf(duplicate(outline, address).outline))).toEqual(meaningOf(wire));
      expect(meaningOf(wireOf(negate(outline, [0]).outline))).toEqual(meaningOf(not(wire)));
    });
  });
});

const is = (value, operator = "equals") => profileProperty("properties.zip", operator, value);
const [a, b, c] = ["a", "b", "c"].map((value) => is(value));

test("fields that Portrait does not know survive an edit of another row", () => {
  const group = { ...patched(any(patched(a, { hint: 1 }), b), { label: "zips" }), note: "kept" };
  const wire = all(patched(not(group), { why: "legal" }), c);
  const edited = wireOf(replace(outlineOf(wire), [1], { kind: "row", condition: a }));
  expect(edited.parameterValues.subConditions).toEqual([wire.parameterValues.subConditions[0], a]);
});

test("the arrow keys walk a row through a group and out at its other end", () => {
  let edited = { outline: outlineOf(all(any(a, b), c)), focus: [1] };
  const seen = [];
  for (let gap = nextGap(edited.outline, edited.focus, -1); gap; gap = nextGap(edited.outline, edited.focus, -1)) {
    edited = move(edited.outline, edited.focus, gap);
    seen.push(wireOf(edited.outline));
  }
  expect(seen).toEqual([all(any(a, b, c)), all(any(a, c, b)), all(any(c, a, b)), all(c, any(a, b))]);
});

test("a group goes with its last row, and cannot be moved into itself", () => {
  const outline = outlineOf(all(any(a), b));
  expect(wireOf(move(outline, [0, 0], [2]).outline)).toEqual(all(b, a));
  expect(remove(outline, [0, 0])).toMatchObject({ focus: [0], outline: { children: [{ condition: b }] } });
  expect(move(outline, [0], [0, 1]).outline).toBe(outline);
  expect(wireOf(ungroup(outline, [0]).outline)).toEqual(all(a, b));
});

test("each problem stands at its row, and an unfinished one says what to do", () => {
  const wire = all(a, any(not(is()), did("view", { numberOfDays: "soon" })), condition("weatherCondition"));
  expect(Object.fromEntries(problemsOf(wire, "segment", BARE_VOCABULARY))).toEqual({
    "1.0": { message: "Enter the value", unfinished: true },
    1.1: { message: '"soon" is not a number', unfinished: false },
    2: { message: '"weatherCondition" is not a known condition type', unfinished: false },
  });
});

test.each([
  ["everyone", any(is("a", "notEquals"), is(["b", "c"], "notIn"))],
  ["everyone", any(a, is("A", "notEquals"))],
  ["everyone", any(did("view"), not(did("view")))],
  ["everyone", not(all(a, b))],
  ["everyone", all()],
  ["no one", all(a, b)],
  [undefined, any(is("a", "notEquals"), is(["a", "c"], "notIn"))],
  [undefined, all(is("a", "notEquals"), is("b", "notEquals"))],
  [undefined, any(a, b)],
])("a group that matches %s is pointed out", (who, wire) => {
  expect(
    warningsOf(wire, context)
      .get("")
      ?.match(/everyone|no one/)[0],
  ).toBe(who);
});

test.each(["segment", "rule", "personalization", "eventFilter", "sessionFilter", "search:event", "search:profile"])(
  "what is offered in the place %s is valid there, once it is filled in",
  (place) => {
    const starters = startersAt({ ...context, place });
    const wrong = starters.filter(
      ({ condition }) => problemsOf(condition, place, BARE_VOCABULARY).get("0")?.unfinished === false,
    );
    expect(starters.length).toBeGreaterThan(2);
    expect(wrong.map(({ name }) => name)).toEqual([]);
  },
);

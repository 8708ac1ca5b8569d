import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseDefinition } from "@/lib/model/definitions";
import { formatPointer } from "@/lib/model/errors";
import { profileConditions } from "@/test/arbitrary-conditions";
import { evaluate } from "./evaluate";
import { OPERATORS } from "./operators";
import { attemptCondition, resolveCondition } from "./resolve";
import { BUILT_IN_CONDITION_TYPES, conditionTypesWith } from "./types";
import { customConditionType } from "./types/custom";
import { all, any, condition, did, eventProperty, eventType, not, profileProperty, sessionProperty } from "./wire";

const moment = { now: Date.parse("2026-06-15T12:00:00Z"), timeZone: "UTC" };
const problemsOf = (wire, place = "segment", types = BUILT_IN_CONDITION_TYPES) =>
  attemptCondition(wire, place, types).problems.map(({ path, message }) => `${formatPointer(path)}: ${message}`);
const holds = (wire, properties, types = BUILT_IN_CONDITION_TYPES, history = {}) =>
  evaluate(resolveCondition(wire, "segment", types), { profile: { itemId: "ada", properties }, history }, moment);
const x = (operator, operand) => profileProperty("properties.x", operator, operand);

test("there are 23 operators", () => expect(Object.keys(OPERATORS)).toHaveLength(23));

describe("a faulty condition is refused, naming its field", () => {
  test.each([
    [condition("nope"), 'type: "nope" is not a known'],
    [null, "Expected a condition"],
    [x("nearly", 1), 'parameterValues.comparisonOperator: "nearly" is not an operator'],
    [x("equals"), "parameterValues.propertyValue: Enter a value"],
    [x("in", "one"), "parameterValues.propertyValues: Enter the values"],
    [x("equals", { propertyValueInteger: "abc" }), 'propertyValueInteger: "abc" is not a number'],
    [x("equals", { propertyValue: ["a"] }), "propertyValue: Expected text"],
    [x("between", [1, 2, 3]), "propertyValuesDouble: Enter exactly two"],
    [x("lessThan", { propertyValueDateExpr: "now-3D" }), 'propertyValueDateExpr: "now-3D" is not a date'],
    [x("lessThan", { propertyValueDate: "2023-02-29" }), "is not a date"],
    [x("isDay", 5), "needs a date"],
    [x("matchesRegex", "(a)\\1"), "back-references"],
    [x("matchesRegex", "a(?=b)"), "look-around"],
    [x("matchesRegex", "(a{200}){200}"), "too large"],
    [x("matchesRegex", "[a"), "propertyValue: The pattern cannot be used"],
    [x("distance", { center: "1,2", distance: 5, unit: "parsec" }), 'unit: "parsec" is not a unit'],
    [profileProperty("properties.constructor", "exists"), "propertyName: "],
    [condition("booleanCondition", { operator: "xor", subConditions: [] }), 'operator: "xor" is not one of and, or'],
    [condition("booleanCondition"), "subConditions: Expected a list"],
    [condition("notCondition"), "subCondition: "],
    [eventType("view"), "applies to the event"],
    [did("view", { operator: "eventsHappened" }), "parameterValues.operator: "],
    [condition("pastEventCondition", { eventCondition: x("exists") }), "parameterValues.eventCondition.type: "],
    [
      condition("pastEventCondition", { eventCondition: condition("eventTypeCondition") }),
      "eventCondition.parameterValues.eventTypeId: ",
    ],
    [all(...Array(1000).fill(x("exists"))), "more than 1000 parts"],
    [Array(31).fill().reduce(not, x("exists")), "more than 30 levels"],
  ])("case %#", (wire, problem) => expect(problemsOf(wire)).toEqual([expect.stringContaining(problem)]));

  test("every faulty row at once", () => {
    expect(
      problemsOf(all(x("exists"), x("equals"), not(condition("nope")))).map((problem) => problem.split(":")[0]),
    ).toEqual([
      "parameterValues.subConditions[1].parameterValues.propertyValue",
      "parameterValues.subConditions[2].parameterValues.subCondition.type",
    ]);
  });

  test("whatever is put in place of a parameter", () => {
    const damaged = fc
      .tuple(profileConditions, fc.nat(), fc.jsonValue({ maxDepth: 2 }))
      .map(([wire, position, junk]) => {
        const names = Object.keys(wire.parameterValues);
        return condition(wire.type, { ...wire.parameterValues, [names[position % names.length]]: junk });
      });
    const isSettled = fc.property(
      damaged,
      (wire) => problemsOf(wire).length > 0 || typeof holds(wire, {}) === "boolean",
    );
    fc.assert(isSettled, { seed: 1, numRuns: 500 });
  });
});

test.each([
  ["an empty and", all(), undefined, true],
  ["an empty or", any(), undefined, false],
  [
    "a group without an operator",
    condition("booleanCondition", { subConditions: [x("exists"), x("missing")] }),
    1,
    false,
  ],
  ["an integer is never truncated", x("equals", { propertyValueInteger: 4 }), 4.5, false],
  ["a number wins over text", x("equals", { propertyValue: "a", propertyValueInteger: "1" }), 1, true],
  ["text orders a stored number as a number", x("greaterThan", "9"), 34, true],
  ["text orders stored text as text", x("greaterThan", "9"), "34", false],
  ["text that is date math orders as dates", x("greaterThan", "now-1d"), "2026-06-15", true],
  ["between needs one single value inside", x("between", [2, 3]), [1, 4], false],
  [
    "up to a day includes all of it",
    x("lessThanOrEqualTo", { propertyValueDate: "2026-06-15" }),
    "2026-06-15T23:59:59Z",
    true,
  ],
  [
    "after today means after all of it",
    x("greaterThan", { propertyValueDateExpr: "now/d" }),
    "2026-06-15T23:00:00Z",
    false,
  ],
  ["a date equals its midnight only", x("equals", { propertyValueDate: "2026-06-15" }), "2026-06-15T01:00:00Z", false],
  ["all of nothing needs a value", x("all", []), undefined, false],
  ["\\D keeps its meaning", x("matchesRegex", "\\D+"), "abc", true],
  ["a nested repeat runs in linear time", x("matchesRegex", "(a+)+b"), "a".repeat(5000), false],
  ["an accent typed apart folds", x("equals", "cafe"), "Cafe\u0301", true],
  ["other scripts keep their marks", x("equals", "и"), "й", false],
  ["a boolean equals yes", x("equals", "Yes"), true, true],
  ["a unit is honoured", x("distance", { center: "0,0", distance: "70", unit: "mi" }), "1,0", true],
  [
    "a path goes through arrays",
    profileProperty("properties.x.sku", "equals", "b"),
    [{ sku: "a" }, { sku: ["b"] }],
    true,
  ],
])("%s", (_name, wire, value, expected) => expect(holds(wire, { x: value })).toBe(expected));

test("pages seen are counted on one site or on all, and none is 0", () => {
  const seen = (values) => condition("hasSeenNPagesCondition", values);
  const pageViewCount = { "shop.example": 2, blog: 1 };
  expect(
    [seen({ value: 3 }), seen({ value: 3, scope: "shop.example" }), seen({ value: 2, scope: "shop.example" })].map(
      (wire) => holds(wire, { pageViewCount }),
    ),
  ).toEqual([true, false, true]);
  expect(holds(seen({ value: 1, comparisonOperator: "lessThan" }), {})).toBe(true);
});

describe("history", () => {
  const at = (minutesAgo, eventType, amount) => ({
    eventType,
    timeStamp: new Date(moment.now - minutesAgo * 60_000).toISOString(),
    properties: { amount },
  });
  const events = [at(1440, "cart"), at(1400, "buy", 0.1), at(90, "cart"), at(10, "buy", "0.2")];
  const aggregate = (name, propertyName, comparisonOperator, operand, eventTypeId = "buy") =>
    condition("eventAggregateCondition", {
      eventCondition: eventType(eventTypeId),
      function: name,
      propertyName,
      comparisonOperator,
      ...operand,
    });
  const sequence = (withinMinutes, negate) =>
    condition("eventSequenceCondition", {
      steps: [{ eventCondition: eventType("cart") }, { eventCondition: eventType("buy"), withinMinutes, negate }],
    });

  test.each([
    ["a window excludes its far edge", did("cart", { numberOfDays: 1, minimumEventCount: "2" }), false],
    ["at most 2 excludes none", did("call", { minimumEventCount: 0, maximumEventCount: 2 }), false],
    ["not occurred ignores the bounds", did("call", { operator: "eventsNotOccurred", minimumEventCount: 5 }), true],
    ["decimals add exactly", aggregate("sum", "properties.amount", "equals", { propertyValueDouble: 0.3 }), true],
    [
      "a sum of nothing is 0",
      aggregate("sum", "properties.amount", "equals", { propertyValueInteger: 0 }, "call"),
      true,
    ],
    ["an average of nothing has no value", aggregate("avg", "properties.amount", "missing", {}, "call"), true],
    [
      "the greatest time is the last",
      aggregate("max", "timeStamp", "greaterThan", { propertyValueDateExpr: "now-1h" }),
      true,
    ],
    ["a step within its time", sequence(40), true],
    ["no step within its time", sequence(39), false],
    ["some cart was not followed in time", sequence(60, true), true],
    ["every cart was followed in time", sequence(80, true), false],
  ])("%s", (_name, wire, expected) => expect(holds(wire, {}, undefined, { events })).toBe(expected));
});

describe("custom types", () => {
  const define = (id, parameters, parentCondition, systemTags = ["profileCondition"]) =>
    customConditionType(
      parseDefinition("conditionType", { metadata: { id, systemTags }, parameters, parentCondition }),
    );
  const types = conditionTypesWith([
    define(
      "either",
      [{ id: "a" }, { id: "operator" }],
      any(x("equals", "parameter::a"), not(x("equals", "parameter::operator"))),
    ),
    define(
      "range",
      [{ id: "low", defaultValue: 1 }, { id: "high" }],
      x("between", { propertyValuesInteger: ["parameter::low", "script::high * 10"] }),
    ),
    define("outer", [{ id: "a" }], all(condition("either", { a: "parameter::a" }), condition("range"))),
    define("chicken", [], condition("egg")),
    define("egg", [], condition("chicken")),
    define("onSession", [], x("exists"), ["sessionCondition"]),
  ]);

  test.each([
    ["an unset leaf is deleted", condition("either", { a: "no" }), 5, false],
    ["an empty whole is true", condition("either"), 5, true],
    ["a parameter does not leak into the parent", condition("either", { a: 5, operator: "and" }), 6, true],
    ["a default applies, and an unset bound is open", condition("range"), 1e9, true],
    ["a script sees the parameters", condition("range", { high: 2 }), 21, false],
    ["a parent may be derived", condition("outer", { a: 5 }), 5, true],
    ["siblings keep their own values", all(condition("either", { a: 5 }), condition("either", { a: 6 })), 5, false],
    ["a caller's text is never a script", condition("either", { a: "script::2 + 3" }), 5, false],
  ])("%s", (_name, wire, value, expected) => expect(holds(wire, { x: value }, types)).toBe(expected));

  test("a cycle is refused", () =>
    expect(problemsOf(condition("egg"), "segment", types)[0]).toContain("egg → chicken → egg"));

  test("the type's tag settles which item its leaves read", () => {
    const node = resolveCondition(
      all(condition("onSession"), sessionProperty("size", "missing"), eventProperty("eventType", "exists")),
      "rule",
      types,
    );
    expect(
      evaluate(
        node,
        { profile: { properties: {} }, session: { properties: { x: 1 } }, event: { eventType: "view" } },
        moment,
      ),
    ).toBe(true);
  });
});

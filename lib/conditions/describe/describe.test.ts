import fc from "fast-check";
import { expect, describe as suite, test } from "vitest";
import { parseDefinition } from "@/lib/model/definitions";
import { profileConditions } from "@/test/arbitrary-conditions";
import { describeConditionType } from "../condition-type";
import { patched } from "../edit/outline";
import { customConditionType } from "../types/custom";
import { BARE_VOCABULARY, humanize, nameOfPath } from "../vocabulary";
import { all, any, condition, did, eventProperty, eventType, not, profileProperty } from "../wire";
import { describe } from ".";
import { phraseOf } from "./phrase";

const loyal = customConditionType(
  parseDefinition("conditionType", {
    metadata: { id: "loyalCondition", name: "Loyal customer", systemTags: ["profileCondition"] },
    parameters: [{ id: "minOrders", type: "integer" }],
    parentCondition: profileProperty("properties.orders", "greaterThan", {
      propertyValueInteger: "parameter::minOrders",
    }),
  }),
);

const vocabulary = {
  ...BARE_VOCABULARY,
  properties: {
    ...BARE_VOCABULARY.properties,
    profile: [
      { path: "properties.countryName", name: "Country", type: "text" },
      { path: "properties.vip", name: "VIP", type: "boolean" },
      { path: "properties.age", name: "Age", type: "number" },
      { path: "properties.renewal", name: "Renewal", type: "date" },
    ],
  },
  definitions: { segment: [{ id: "vip", name: "Best customers" }], scoring: [{ id: "fit", name: "Engagement" }] },
  conditionTypes: [...BARE_VOCABULARY.conditionTypes, describeConditionType(loyal)],
};

const renewal = (operator, operand) => profileProperty("properties.renewal", operator, operand);
const purchases = (parameters) =>
  condition("eventAggregateCondition", { eventCondition: eventType("purchase"), ...parameters });
const adult = profileProperty("properties.age", "greaterThanOrEqualTo", 18);

test.each([
  ["Country is any of France, Germany", profileProperty("properties(countryName)", "in", ["France", "Germany"])],
  ["Age is between 30 and 39", profileProperty("properties.age", "between", [30, 39])],
  ["Age is between 30 and anything", profileProperty("properties.age", "between", [30, null])],
  ["Age is …", profileProperty("properties.age", "equals")],
  ["VIP is yes", profileProperty("properties.vip", "equals", "true")],
  ["Favourite colour has no value", profileProperty("properties.favourite_colour", "missing")],
  ["Renewal is in the last 1 week", renewal("between", { propertyValuesDateExpr: ["now-1w", "now"] })],
  ["Renewal is in the next 7 days", renewal("between", { propertyValuesDateExpr: ["now", "now+7d"] })],
  ["Renewal is more than 3 months ago", renewal("lessThan", { propertyValueDateExpr: "now-3M" })],
  ["Renewal is after 30 days ago", renewal("greaterThan", { propertyValueDateExpr: "now-30d" })],
  ["Renewal is on 29 Feb 2024", renewal("isDay", { propertyValueDate: "2024-02-29" })],
  ["Did Add to cart", did("addToCart")],
  ["Did Page view at least 3 times", did("view", { minimumEventCount: 3 })],
  ["Did Page view between 1 and 2 times", did("view", { minimumEventCount: 0, maximumEventCount: 2 })],
  [
    "Did Purchase between 1 Jan 2011 and 30 Jun 2011",
    did("purchase", { fromDate: "2011-01-01", toDate: "2011-06-30" }),
  ],
  [
    "Did not do Purchase in the last 60 days where Channel is not Store",
    did("purchase", {
      operator: "eventsNotOccurred",
      numberOfDays: 60,
      eventCondition: all(eventType("purchase"), eventProperty("properties.channel", "notEquals", "Store")),
    }),
  ],
  [
    "Did “Viewed a page” at /pricing",
    condition("pastEventCondition", { eventCondition: condition("pageViewEventCondition", { pagePath: "/pricing" }) }),
  ],
  [
    "Total amount of Purchase is at least 50,000 in the last 365 days",
    purchases({
      function: "sum",
      propertyName: "properties.amount",
      comparisonOperator: "greaterThanOrEqualTo",
      propertyValueInteger: 50_000,
      numberOfDays: 365,
    }),
  ],
  [
    "Last Purchase is more than 90 days ago",
    purchases({
      function: "max",
      propertyName: "timeStamp",
      comparisonOperator: "lessThan",
      propertyValueDateExpr: "now-90d",
    }),
  ],
  [
    "Did Add to cart in the last 14 days, then did not do Purchase within 24 hours",
    condition("eventSequenceCondition", {
      numberOfDays: 14,
      steps: [
        { eventCondition: eventType("addToCart") },
        { eventCondition: eventType("purchase"), negate: true, withinMinutes: 1440 },
      ],
    }),
  ],
  [
    "Birthday is in the next 7 days",
    condition("anniversaryCondition", { propertyName: "properties.birthDate", toDays: 7 }),
  ],
  ["Newsletter consent is granted", condition("consentCondition", { typeIdentifier: "newsletter" })],
  [
    "Is not in the segment Best customers",
    condition("profileSegmentCondition", { segments: ["vip"], matchType: "notIn" }),
  ],
  ["Engagement score is at least 40", condition("scoringCondition", { scoringPlanId: "fit", scoreValue: 40 })],
  ["Is in the random share from 0% to 10%", condition("randomBucketCondition", { toPercent: 10 })],
  ["Number of pages viewed is at least 3", condition("hasSeenNPagesCondition", { value: 3 })],
  ["Loyal customer min orders 5", condition("loyalCondition", { minOrders: 5 })],
  ["Weather condition (not available)", condition("weatherCondition")],
  ["(Age is at least 18 or did Purchase) and not (did Page view)", all(any(adult, did("purchase")), not(did("view")))],
])("%s", (sentence, wire) => {
  expect(describe(wire, vocabulary)).toBe(sentence);
});

test("names are made from identifiers", () => {
  expect(["add_to_cart", "UnitPrice", "referringURL"].map(humanize)).toEqual([
    "Add to cart",
    "Unit price",
    "Referring URL",
  ]);
  expect(nameOfPath("source.properties.pageInfo.pagePath")).toBe("Source page path");
});

test("no sentence shows an identifier or a gap in the code", () => {
  const isReadable = (wire) =>
    !/undefined|NaN|\[object|[a-z]Condition|greaterThan|…/.test(
      describe(wire, vocabulary).replace(/(of|none of) …/g, ""),
    );
  fc.assert(fc.property(profileConditions, isReadable), { seed: 1, numRuns: 300 });
});

suite("filling slots", () => {
  /** Sets slots by their labels, in turn. */
  const filled = (start, ...edits) =>
    edits.reduce((wire, [label, value]) => {
      const slot = phraseOf(wire, { vocabulary, place: "segment" }).findLast((part) => part.label === label);
      return patched(wire, slot.set(value));
    }, start);

  test("a value survives a change of comparison, and moves to the parameter that Unomi reads", () => {
    expect(filled(adult, ["Comparison", "between"], ["To", "1,000"]).parameterValues).toEqual({
      propertyName: "properties.age",
      comparisonOperator: "between",
      propertyValuesInteger: [18, 1000],
    });
    expect(filled(adult, ["Value", "4.5"]).parameterValues.propertyValueDouble).toBe(4.5);
  });

  test("a property of another type starts a comparison that suits it", () => {
    expect(describe(filled(adult, ["Property", "properties.renewal"]), vocabulary)).toBe(
      "Renewal is in the last 30 days",
    );
  });

  test("an emptied number of days does not turn into all time", () => {
    expect(describe(filled(did("view", { numberOfDays: 7 }), ["Days", ""]), vocabulary)).toBe(
      "Did Page view in the last … days",
    );
  });

  test("a row keeps its shape while a number is typed into it", () => {
    const between = filled(did("view"), ["How often", "between"], ["Most times", "1"], ["Most times", "10"]);
    expect(describe(between, vocabulary)).toBe("Did Page view between 1 and 10 times");

    const steps = [{ eventCondition: eventType("a") }, { eventCondition: eventType("b") }];
    const sequence = filled(
      condition("eventSequenceCondition", { steps }),
      ["How soon", "within"],
      ["Time allowed", "48"],
    );
    expect(describe(sequence, vocabulary)).toBe("Did A, then did B within 48 hours");
    expect(sequence.parameterValues.steps[1].withinMinutes).toBe(2880);
  });

  test("a custom type is filled from its parameters alone, and unknown ones are kept", () => {
    expect(filled(condition("loyalCondition", { note: "x" }), ["Min orders", "3"]).parameterValues).toEqual({
      note: "x",
      minOrders: 3,
    });
  });
});

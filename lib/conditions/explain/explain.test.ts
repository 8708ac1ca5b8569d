import fc from "fast-check";
import { expect, test } from "vitest";
import { HOUR } from "@/lib/model/instant";
import { blankProfile } from "@/lib/model/profile";
import { NOW, profileConditions, samplePeople } from "@/test/arbitrary-conditions";
import { evaluate } from "../evaluate";
import { resolveCondition } from "../resolve";
import { BUILT_IN_CONDITION_TYPES } from "../types";
import { BARE_VOCABULARY } from "../vocabulary";
import { all, any, condition, did, eventType, profileProperty } from "../wire";
import { explain, resolveRows } from ".";

const moment = { now: NOW, timeZone: "UTC" };
const vocabulary = { ...BARE_VOCABULARY, definitions: { segment: [{ id: "vip", name: "Best customers" }] } };
const explained = (wire, subject) =>
  explain(resolveRows(wire, "segment", BUILT_IN_CONDITION_TYPES).root, { subject, moment, vocabulary });

const event = (eventType, hoursAgo, properties = {}) => ({
  eventType,
  properties,
  timeStamp: new Date(NOW - hoursAgo * HOUR).toISOString(),
});

const lena = {
  profile: {
    ...blankProfile("lena", { country: "Germany" }),
    segments: ["vip"],
    consents: { news: { typeIdentifier: "news", status: "GRANTED", revokeDate: "2024-03-03" } },
  },
  history: {
    events: [
      event("purchase", 88 * 24, { amount: 0.1 }),
      event("purchase", 99 * 24, { amount: 0.2 }),
      event("cart", 3),
    ],
  },
};

const total = { eventCondition: eventType("purchase"), function: "sum", propertyName: "properties.amount" };
const abandoned = [
  { eventCondition: eventType("cart") },
  { eventCondition: eventType("purchase"), negate: true, withinMinutes: 1440 },
];

test.each([
  [true, "Germany", profileProperty("properties.country", "in", ["France", "germany"])],
  [true, "No value", profileProperty("properties.city", "notEquals", "Paris")],
  [true, "Best customers", condition("profileSegmentCondition", { segments: ["vip"] })],
  [false, "Expired on 3 Mar 2024", condition("consentCondition", { typeIdentifier: "news" })],
  [false, "Not in that time; the last was 88 days ago", did("purchase", { numberOfDays: 60 })],
  [false, "Never", did("view")],
  [
    false,
    "0.3 from 2 events",
    condition("eventAggregateCondition", { ...total, comparisonOperator: "greaterThan", propertyValueDouble: 0.3 }),
  ],
  [
    false,
    "Did the first step 3 hours ago; the time allowed has not run out",
    condition("eventSequenceCondition", { steps: abandoned }),
  ],
])("a row that gives %s shows: %s", (holds, actual, wire) => {
  expect(explained(wire, lena).children).toEqual([{ key: "0", holds, actual, condition: wire }]);
});

test("an unfinished row is left out, never taken as true", () => {
  const unfinished = profileProperty("properties.age", "equals");
  expect(explained(any(unfinished, did("view"), all(unfinished)), lena)).toMatchObject({
    holds: false,
    children: [{ key: "1" }],
  });
  expect(resolveRows(all(unfinished), "segment", BUILT_IN_CONDITION_TYPES).root).toBeUndefined();
});

test("the verdict is the evaluator's, for any condition and any person", () => {
  const agrees = (wire, { profile, events, sessions }) => {
    const subject = { profile, history: { events, sessions } };
    return (
      explained(wire, subject).holds ===
      evaluate(resolveCondition(wire, "segment", BUILT_IN_CONDITION_TYPES), subject, moment)
    );
  };
  fc.assert(fc.property(profileConditions, fc.constantFrom(...samplePeople(30, 3)), agrees), { seed: 2, numRuns: 400 });
});

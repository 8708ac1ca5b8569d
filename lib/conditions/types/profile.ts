import { InputError } from "@/lib/model/errors";
import { CONSENT_STATUSES, consentKey, REVOCATIONS } from "@/lib/model/profile";
import { deriveCondition, primitiveCondition } from "../condition-type";
import { readComparison } from "../operators";
import { choice, many, number, path, reference, required, text, withDefault } from "../parameters";
import { all, any, profileProperty } from "../wire";

const matchType = withDefault(choice(["in", "notIn", "all"]), "in");

const numberOperator = withDefault(
  choice([
    "greaterThanOrEqualTo",
    "greaterThan",
    "lessThanOrEqualTo",
    "lessThan",
    "equals",
    "notEquals",
    "exists",
    "missing",
  ]),
  "greaterThanOrEqualTo",
);

const days = (label: string) => withDefault(number({ label, whole: true, min: -366, max: 366 }), 0);
const percent = (label: string) => number({ label, min: 0, max: 100 });

export const profileTypes = [
  deriveCondition({
    id: "profileSegmentCondition",
    name: "In a segment",
    appliesTo: "profile",
    sentence: "Is {matchType} the segments {segments}",
    parameters: { segments: required(many(reference("segment", { label: "A segment" }))), matchType },
    expand: ({ segments, matchType }) => profileProperty("segments", matchType, segments),
  }),
  deriveCondition({
    id: "profileUserListCondition",
    name: "On a list",
    appliesTo: "profile",
    sentence: "Is {matchType} the lists {lists}",
    parameters: { lists: required(many(reference("userList", { label: "A list" }))), matchType },
    expand: ({ lists, matchType }) => profileProperty("systemProperties.lists", matchType, lists),
  }),
  deriveCondition({
    id: "scoringCondition",
    name: "Score",
    appliesTo: "profile",
    sentence: "{scoringPlanId} score {comparisonOperator} {scoreValue}",
    parameters: {
      scoringPlanId: required(reference("scoring", { label: "A scoring plan" })),
      comparisonOperator: numberOperator,
      scoreValue: withDefault(number({ label: "Points" }), 0),
    },
    expand: ({ scoringPlanId, comparisonOperator, scoreValue }) =>
      profileProperty(["scores", scoringPlanId], comparisonOperator, scoreValue),
  }),
  deriveCondition({
    id: "goalMatchCondition",
    name: "Reached a goal",
    appliesTo: "profile",
    sentence: "Reaching the goal {goalId} {comparisonOperator}",
    parameters: {
      goalId: required(reference("goal", { label: "A goal" })),
      comparisonOperator: withDefault(choice(["exists", "missing"]), "exists"),
    },
    expand: ({ goalId, comparisonOperator }) =>
      profileProperty(["systemProperties", "goals", `${goalId}TargetReached`], comparisonOperator),
  }),
  primitiveCondition({
    id: "hasSeenNPagesCondition",
    name: "Pages viewed",
    description: "Compares the count of page views on one site, or on all sites together.",
    appliesTo: "profile",
    sentence: "Number of pages viewed[ on {scope}] {comparisonOperator} {value}",
    parameters: {
      value: required(number({ label: "A number of pages" })),
      scope: reference("scope", { label: "Site" }),
      comparisonOperator: numberOperator,
    },
    build: ({ value, scope, comparisonOperator }, resolution) => ({
      kind: "compare",
      ...resolution.locate(["properties", "pageViewCount", ...(scope ? [scope] : [])]),
      total: true,
      comparison: readComparison({ comparisonOperator, propertyValueDouble: value }),
    }),
  }),
  primitiveCondition({
    id: "anniversaryCondition",
    name: "Anniversary is coming up",
    description:
      "The date's day and month fall so many days from today. 29 February counts as the 28th in other years.",
    appliesTo: "profile",
    sentence: "The anniversary of {propertyName} is {fromDays} to {toDays} days from today",
    parameters: { propertyName: required(path({ label: "A date" })), fromDays: days("From"), toDays: days("To") },
    build({ propertyName, fromDays, toDays }, resolution) {
      if (toDays < fromDays) throw InputError.at(["toDays"], "The last day cannot come before the first");
      const tests = [{ kind: "anniversary" as const, fromDays, toDays }];
      return { kind: "compare", ...resolution.locate(propertyName), comparison: { tests } };
    },
  }),
  deriveCondition({
    id: "consentCondition",
    name: "Consent",
    description: "The consent's status now. One that has expired is revoked.",
    appliesTo: "profile",
    sentence: "Consent to {typeIdentifier}[ on {scope}] is {status}",
    parameters: {
      typeIdentifier: required(text({ label: "A consent" })),
      scope: reference("scope", { label: "Site" }),
      status: withDefault(choice(CONSENT_STATUSES), "GRANTED"),
    },
    expand({ status, ...consent }) {
      const key = consentKey(consent);
      const hasStatus = profileProperty(["consents", key, "status"], "equals", status);
      if (status !== "REVOKED") return hasStatus;
      const wasWithdrawn = profileProperty(["systemProperties", REVOCATIONS, key], "exists");
      return any(hasStatus, all(profileProperty(["consents", key], "missing"), wasWithdrawn));
    },
  }),
  primitiveCondition({
    id: "randomBucketCondition",
    name: "Random share",
    description: "A stable share of people, for hold-outs and splits. Another salt draws another share.",
    appliesTo: "profile",
    needsPerson: true,
    sentence: "Falls between {fromPercent}% and {toPercent}% in the draw {salt}",
    parameters: {
      salt: withDefault(text({ label: "Name of the draw" }), ""),
      fromPercent: withDefault(percent("From"), 0),
      toPercent: required(percent("An upper percentage")),
    },
    build(values) {
      if (values.toPercent < values.fromPercent)
        throw InputError.at(["toPercent"], "The share cannot end before it starts");
      return { kind: "bucket", ...values };
    },
  }),
];

import { InputError, within } from "@/lib/model/errors";
import { MINUTE } from "@/lib/model/instant";
import { isObject } from "@/lib/model/json";
import { primitiveCondition, type Resolution } from "../condition-type";
import { readComparison } from "../operators";
import {
  anything,
  boolean,
  choice,
  date,
  number,
  path,
  readParameters,
  required,
  subCondition,
  type ValuesOf,
  withDefault,
} from "../parameters";
import { AGGREGATE_FUNCTIONS, type SequenceStep, type Window } from "../tree";
import { comparisonParameters } from "./property";

const MAX_DAYS = 36_600;
const MAX_SEQUENCE_STEPS = 8;

const windowParameters = {
  numberOfDays: number({ label: "In the last days", min: 0, max: MAX_DAYS * 100 }),
  fromDate: date({ label: "From" }),
  toDate: date({ label: "Until" }),
};

const windowOf = ({ numberOfDays, fromDate, toDate }: ValuesOf<typeof windowParameters>): Window => ({
  days: numberOfDays,
  from: fromDate,
  to: toDate && { ...toDate, roundUp: true },
});

const eventCondition = required(subCondition({ label: "An event" }));
const times = (label: string) => number({ label, min: 0, whole: true });

const stepParameters = {
  eventCondition,
  withinMinutes: number({ min: 0, max: MAX_DAYS * 24 * 60 }),
  negate: withDefault(boolean(), false),
};

function readSteps(steps: unknown, resolution: Resolution): SequenceStep[] {
  if (!Array.isArray(steps) || steps.length === 0 || steps.length > MAX_SEQUENCE_STEPS) {
    throw InputError.at(["steps"], `Expected a list of 1 to ${MAX_SEQUENCE_STEPS} steps`);
  }
  return steps.map((step, index) => {
    const at = ["steps", index];
    const values = within(at, () => readParameters(stepParameters, isObject(step) ? step : {}));
    if (values.negate && (index === 0 || index < steps.length - 1)) {
      throw InputError.at([...at, "negate"], "Only the last step can be something they did not do, after one they did");
    }
    return {
      filter: resolution.child(values.eventCondition, [...at, "eventCondition"], "eventFilter"),
      withinMs: values.withinMinutes === undefined ? undefined : Math.round(values.withinMinutes * MINUTE),
      negated: values.negate,
    };
  });
}

export const historyTypes = [
  primitiveCondition({
    id: "pastEventCondition",
    name: "Did something",
    description: "Counts the person's stored events, in all scopes and sessions.",
    appliesTo: "profile",
    needsPerson: true,
    sentence: "Did {eventCondition}[ in the last {numberOfDays} days]",
    parameters: {
      eventCondition,
      operator: withDefault(choice(["eventsOccurred", "eventsNotOccurred"]), "eventsOccurred"),
      minimumEventCount: withDefault(times("At least"), 1),
      maximumEventCount: times("At most"),
      ...windowParameters,
    },
    build(values, resolution) {
      const filter = resolution.child(values.eventCondition, ["eventCondition"], "eventFilter");
      const bounds =
        values.operator === "eventsOccurred"
          ? { least: Math.max(values.minimumEventCount, 1), most: values.maximumEventCount }
          : { least: 0, most: 0 };
      return { kind: "count", of: "event", filter, window: windowOf(values), ...bounds };
    },
  }),
  primitiveCondition({
    id: "eventAggregateCondition",
    name: "Total, average, first or last",
    description:
      "Compares a function of the matching events. The least and greatest timeStamp are the first and last time.",
    appliesTo: "profile",
    needsPerson: true,
    sentence: "{function} of {propertyName} of {eventCondition} {comparisonOperator} {propertyValue}",
    parameters: {
      ...comparisonParameters,
      eventCondition,
      function: required(choice(AGGREGATE_FUNCTIONS, { label: "A function" })),
      propertyName: path({ label: "A property of the event" }),
      ...windowParameters,
    },
    build(values, resolution, given) {
      const filter = resolution.child(values.eventCondition, ["eventCondition"], "eventFilter");
      const { propertyName: path = [] } = values;
      if (path.length === 0 && values.function !== "count") {
        throw InputError.at(["propertyName"], "A property of the event is needed");
      }
      const comparison = readComparison(given);
      const comparesDates = comparison.tests.some(({ kind }) => kind.startsWith("instant"));
      if (comparesDates && values.function !== "min" && values.function !== "max") {
        throw InputError.at(
          ["comparisonOperator"],
          "A count, total or average is a number; it cannot be compared with a date",
        );
      }
      const onInstants = comparesDates || path[0] === "timeStamp";
      return {
        kind: "aggregate",
        filter,
        window: windowOf(values),
        function: values.function,
        path,
        onInstants,
        comparison,
      };
    },
  }),
  primitiveCondition({
    id: "eventSequenceCondition",
    name: "Did one thing, then another",
    description: "Events in strictly rising time. The last step may be one that did not follow.",
    appliesTo: "profile",
    needsPerson: true,
    sentence: "Did {steps}",
    parameters: { steps: { ...anything(), multivalued: true, required: true }, ...windowParameters },
    build: (values, resolution) => ({
      kind: "sequence",
      window: windowOf(values),
      steps: readSteps(values.steps, resolution),
    }),
  }),
  primitiveCondition({
    id: "pastSessionCondition",
    name: "Had a session",
    description: "Counts the person's stored sessions, by the time they began.",
    appliesTo: "profile",
    needsPerson: true,
    sentence: "Had a session where {sessionCondition}[ in the last {numberOfDays} days]",
    parameters: {
      sessionCondition: required(subCondition({ label: "A condition on the session" })),
      minimumSessionCount: withDefault(times("At least"), 1),
      maximumSessionCount: times("At most"),
      ...windowParameters,
    },
    build: (values, resolution) => ({
      kind: "count",
      of: "session",
      filter: resolution.child(values.sessionCondition, ["sessionCondition"], "sessionFilter"),
      window: windowOf(values),
      least: values.minimumSessionCount,
      most: values.maximumSessionCount,
    }),
  }),
];

import { anything, boolean, choice, number, path, required, text, withDefault } from "@/lib/conditions/parameters";
import { parsePath, valueAt } from "@/lib/conditions/path";
import { SCRIPT_PREFIX } from "@/lib/conditions/script";
import { asNumber, sumOf } from "@/lib/conditions/values";
import { within } from "@/lib/model/errors";
import { formatInstant } from "@/lib/model/instant";
import { isForbiddenKey, isObject, own } from "@/lib/model/json";
import { asBoolean } from "../catalog/value-types";
import { checkWritable } from "../writable";
import { applyStrategy, STRATEGIES } from "../write";
import { defineAction } from "./action-type";

const storeInSession = withDefault(boolean({ label: "Keep it on the session" }), false);
const targetOf = (inSession: boolean | undefined) => (inSession ? "session" : "profile");

/** `now` is special in the rule's own text and in a script's result, but not when a visitor typed it. */
const meansNow = (value: unknown, written: unknown) =>
  value === "now" && typeof written === "string" && (written === "now" || written.startsWith(SCRIPT_PREFIX));

export const setProperty = defineAction({
  id: "setPropertyAction",
  name: "Set a property",
  sentence: "Set {setPropertyName}[ to {setPropertyValue}]",
  parameters: {
    setPropertyName: required(path({ label: "A property" })),
    setPropertyValue: anything({ label: "Value" }),
    setPropertyValueMultiple: { ...anything({ label: "Values" }), multivalued: true },
    setPropertyValueInteger: number({ label: "Number" }),
    setPropertyValueBoolean: anything({ label: "Yes or no" }),
    setPropertyValueCurrentEventTimestamp: boolean({ label: "The time of the event" }),
    setPropertyValueCurrentDate: boolean({ label: "The current time" }),
    setPropertyStrategy: withDefault(choice(STRATEGIES, { label: "If it already has a value" }), "alwaysSet"),
    storeInSession,
  },
  check({ setPropertyName, storeInSession }) {
    if (setPropertyName) within(["setPropertyName"], () => checkWritable(targetOf(storeInSession), setPropertyName));
  },
  run(values, context, { written }) {
    const { setPropertyValue, setPropertyValueBoolean } = values;
    const eventTime = () => formatInstant(context.event.timeStamp);
    const value =
      (meansNow(setPropertyValue, written.setPropertyValue) ? eventTime() : setPropertyValue) ??
      values.setPropertyValueMultiple ??
      (values.setPropertyValueCurrentDate ? formatInstant(context.visit.draft.moment.now) : undefined) ??
      (values.setPropertyValueCurrentEventTimestamp ? eventTime() : undefined) ??
      (setPropertyValueBoolean === undefined ? undefined : asBoolean(setPropertyValueBoolean)) ??
      values.setPropertyValueInteger;
    context.change(targetOf(values.storeInSession), values.setPropertyName, (current) =>
      applyStrategy(values.setPropertyStrategy, current, value),
    );
  },
});

/** Adds a number to a number, or to each number of a map; adds a map key by key. Anything else is left alone. */
export function increased(current: unknown, amount: unknown): unknown {
  if (isObject(amount)) {
    if (current != null && !isObject(current)) return current;
    const amounts = Object.entries(amount).filter(([key, each]) => typeof each === "number" && !isForbiddenKey(key));
    return {
      ...current,
      ...Object.fromEntries(amounts.map(([key, each]) => [key, increased(own(current, key), each)])),
    };
  }
  if (isObject(current)) {
    const add = (value: unknown) => (typeof value === "number" ? increased(value, amount) : value);
    return Object.fromEntries(Object.entries(current).map(([key, value]) => [key, add(value)]));
  }
  if (current != null && typeof current !== "number") return current;
  const whole = Number.isInteger(current) && Number.isInteger(amount) ? Number(current) + Number(amount) : undefined;
  return whole !== undefined && Number.isSafeInteger(whole) ? whole : sumOf([current, amount]).toNumber();
}

export const incrementProperty = defineAction({
  id: "incrementPropertyAction",
  name: "Count up a property",
  description: "Adds 1, or an amount that the event's target carries.",
  sentence: "Count up {propertyName}[ by {propertyTarget}]",
  parameters: {
    propertyName: required(text({ label: "A property", help: "A name under the properties, such as orders" })),
    propertyTarget: path({ label: "Amount", help: "A name under the properties of the event's target" }),
    storeInSession,
  },
  check({ propertyName }) {
    if (propertyName) within(["propertyName"], () => parsePath(propertyName));
  },
  run({ propertyName, propertyTarget, storeInSession }, context) {
    const given = propertyTarget && valueAt(context.event.target?.properties, propertyTarget);
    const amount = isObject(given) ? given : (asNumber(given) ?? 1);
    const counter = ["properties", ...parsePath(propertyName)];
    context.change(targetOf(storeInSession), counter, (current) => increased(current, amount));
  },
});

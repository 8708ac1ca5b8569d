import type { Condition } from "@/lib/model/condition";
import { isObject, type Properties } from "@/lib/model/json";
import type { OperatorName } from "./operators";
import { formatPath, type Path } from "./path";

// Shorthand for writing conditions in wire form.

export const condition = (type: string, parameterValues: Properties = {}): Condition => ({ type, parameterValues });

export const isCondition = (value: unknown): value is Condition =>
  isObject(value) && typeof value.type === "string" && isObject(value.parameterValues);

/** The condition and every condition in its parameters, at any depth. */
export function conditionsIn(value: unknown): Condition[] {
  if (Array.isArray(value)) return value.flatMap(conditionsIn);
  if (!isObject(value)) return [];
  const inner = Object.values(value).flatMap(conditionsIn);
  return isCondition(value) ? [value, ...inner] : inner;
}

/** Undefined parts are left out, so a leaf whose parameter is unset drops away. */
const group =
  (operator: "and" | "or") =>
  (...parts: (Condition | undefined)[]): Condition =>
    condition("booleanCondition", { operator, subConditions: parts.filter((part) => part !== undefined) });

export const all = group("and");
export const any = group("or");
export const not = (subCondition: Condition) => condition("notCondition", { subCondition });

/** Puts a value under the operand parameter that fits its JavaScript type. An object is taken as the parameters. */
function operand(value: unknown): Properties {
  if (value === undefined) return {};
  if (isObject(value)) return value;
  if (!Array.isArray(value)) return { [typeof value === "number" ? "propertyValueDouble" : "propertyValue"]: value };
  return { [value.some((entry) => typeof entry === "number") ? "propertyValuesDouble" : "propertyValues"]: value };
}

const property = (type: string) => (path: string | Path, comparisonOperator: OperatorName, value?: unknown) =>
  condition(type, {
    propertyName: typeof path === "string" ? path : formatPath(path),
    comparisonOperator,
    ...operand(value),
  });

export const profileProperty = property("profilePropertyCondition");
export const sessionProperty = property("sessionPropertyCondition");
export const eventProperty = property("eventPropertyCondition");

export const eventType = (eventTypeId: string) => condition("eventTypeCondition", { eventTypeId });

export const did = (eventTypeId: string, parameters: Properties = {}) =>
  condition("pastEventCondition", { eventCondition: eventType(eventTypeId), ...parameters });

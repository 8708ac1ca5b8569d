import type { Condition, CustomConditionType, Parameter } from "@/lib/model/condition";
import { InputError } from "@/lib/model/errors";
import { nameOf } from "@/lib/model/item";
import { isObject, own, type Properties } from "@/lib/model/json";
import type { AppliesTo, ConditionType } from "../condition-type";
import type { ParameterInfo } from "../parameters";
import { parseScript, SCRIPT_PREFIX } from "../script";
import { isCondition } from "../wire";

const PARAMETER_PREFIX = "parameter::";

/** Stands where a reference had no value. The leaf that holds it is deleted. */
const UNSET = Symbol("unset");

function substituteText(text: string, values: Properties): unknown {
  if (text.startsWith(SCRIPT_PREFIX)) {
    return parseScript(text.slice(SCRIPT_PREFIX.length), Object.keys(values))(values) ?? UNSET;
  }
  return text.startsWith(PARAMETER_PREFIX) ? (own(values, text.slice(PARAMETER_PREFIX.length)) ?? UNSET) : text;
}

function substituteCondition({ type, parameterValues }: Condition, values: Properties): Condition | typeof UNSET {
  const entries = Object.entries(parameterValues).map(([name, given]): [string, unknown] => {
    if (!Array.isArray(given)) return [name, substitute(given, values)];
    const list = given.map((element) => substitute(element, values));
    if (!list.includes(UNSET)) return [name, list];
    if (list.every((element) => element === UNSET)) return [name, UNSET];
    if (name === "subConditions") return [name, list.filter((element) => element !== UNSET)];
    // An unset end of `between` is open.
    const isRange = parameterValues.comparisonOperator === "between";
    return [name, isRange ? list.map((bound) => (bound === UNSET ? null : bound)) : UNSET];
  });
  return entries.some(([, value]) => value === UNSET) ? UNSET : { type, parameterValues: Object.fromEntries(entries) };
}

/** One pass over the definition's own text: what a caller passes in is never searched for references. */
function substitute(value: unknown, values: Properties): unknown {
  if (typeof value === "string") return substituteText(value, values);
  if (isCondition(value)) return substituteCondition(value, values);
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(([key, entry]) => [key, substitute(entry, values)]);
  return entries.some(([, entry]) => entry === UNSET) ? UNSET : Object.fromEntries(entries);
}

const KINDS: Record<string, ParameterInfo["kind"]> = {
  string: "text",
  integer: "number",
  long: "number",
  float: "number",
  double: "number",
  boolean: "boolean",
  date: "date",
  condition: "condition",
};

const describeParameter = ({ id, type, multivalued, defaultValue }: Parameter): [string, ParameterInfo] => [
  id,
  { kind: KINDS[type?.toLowerCase() ?? ""] ?? "text", multivalued, defaultValue: defaultValue ?? undefined },
];

function appliesToOf(systemTags: string[]): AppliesTo {
  const [item, another] = (["profile", "session", "event"] as const).filter((kind) =>
    systemTags.includes(`${kind}Condition`),
  );
  return item && !another ? item : "any";
}

/** Every script in the parent must parse, also one that an unset parameter would hide. */
export function checkScripts({ parentCondition, parameters }: CustomConditionType): void {
  try {
    substitute(parentCondition, Object.fromEntries(parameters.map(({ id }) => [id, null])));
  } catch (error) {
    throw error instanceof InputError ? InputError.at(["parentCondition"], error.message) : error;
  }
}

/** The type that a user's definition declares. */
export function customConditionType(definition: CustomConditionType): ConditionType {
  const { metadata, parameters, parentCondition } = definition;
  return {
    id: metadata.id,
    name: nameOf(definition),
    description: metadata.description ?? undefined,
    appliesTo: appliesToOf(metadata.systemTags),
    tracked: metadata.systemTags.includes("trackedCondition"),
    tags: metadata.tags,
    systemTags: metadata.systemTags,
    sentence: nameOf(definition).replace(/[[\]{}]/g, "") + parameters.map(({ id }) => `[ ${id} {${id}}]`).join(""),
    parameters: Object.fromEntries(parameters.map(describeParameter)),
    build(given, resolution) {
      const defaults = parameters.map(({ id, defaultValue }) => [id, own(given, id) ?? defaultValue ?? null]);
      const parent = substituteCondition(parentCondition, { ...given, ...Object.fromEntries(defaults) });
      return resolution.parent(parent === UNSET ? undefined : parent);
    },
  };
}

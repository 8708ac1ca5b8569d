import type { DefinitionKind } from "@/lib/model/definitions";
import { InputError, within } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";
import { parseDate } from "./date-math";
import { MAX_OPERAND_VALUES, readNumber, readText } from "./operand";
import { type Path, parsePath } from "./path";

/** A parameter of a condition type or an action type, as forms draw it. Plain data, so it can be sent to the browser. */
export interface ParameterInfo {
  kind: "text" | "number" | "boolean" | "date" | "choice" | "path" | "reference" | "condition" | "any";
  label?: string;
  help?: string;
  required?: boolean;
  multivalued?: boolean;
  defaultValue?: unknown;
  /** For a choice. */
  choices?: readonly string[];
  /** For a reference: the kind of definition that it names. */
  refersTo?: DefinitionKind;
  /** A path whose stored values make good suggestions. */
  suggestFrom?: string;
  /** For text that runs over several lines. */
  multiline?: boolean;
}

export interface Parameter<Value> extends ParameterInfo {
  /** Checks and converts what was given, which may be nothing. */
  read(given: unknown): Value;
}

export type Parameters = Record<string, Parameter<unknown>>;
export type ValuesOf<Declared extends Parameters> = { [Name in keyof Declared]: ReturnType<Declared[Name]["read"]> };

type Details = Pick<ParameterInfo, "label" | "help" | "suggestFrom" | "multiline">;

function optional<Value>(info: ParameterInfo, convert: (given: unknown) => Value): Parameter<Value | undefined> {
  // Forms send an empty string for a field that was left alone.
  return { ...info, read: (given) => (given == null || given === "" ? undefined : convert(given)) };
}

export function required<Value>(parameter: Parameter<Value | undefined>): Parameter<Value> {
  const read = (given: unknown) => {
    const value = parameter.read(given);
    if (value === undefined) throw InputError.at([], `${parameter.label ?? "A value"} is needed`);
    return value;
  };
  return { ...parameter, required: true, read };
}

export function withDefault<Value>(parameter: Parameter<Value | undefined>, defaultValue: Value): Parameter<Value> {
  return { ...parameter, defaultValue, read: (given) => parameter.read(given) ?? defaultValue };
}

/** A list of such values. A single one counts as a list of one. */
export function many<Value>(parameter: Parameter<Value | undefined>): Parameter<Value[] | undefined> {
  return optional({ ...parameter, multivalued: true }, (given) => {
    const list = Array.isArray(given) ? given : [given];
    if (list.length > MAX_OPERAND_VALUES)
      throw InputError.at([], `A list may hold at most ${MAX_OPERAND_VALUES} values`);
    return list
      .map((value, index) => within([index], () => parameter.read(value)))
      .filter((value) => value !== undefined);
  });
}

export const text = (details: Details = {}) => optional({ kind: "text", ...details }, readText);

export const date = (details: Details = {}) => optional({ kind: "date", ...details }, parseDate);

export const path = (details: Details = {}): Parameter<Path | undefined> =>
  optional({ kind: "path", ...details }, (given) => parsePath(readText(given)));

export const reference = (refersTo: DefinitionKind, details: Details = {}) =>
  optional({ kind: "reference", refersTo, ...details }, readText);

/** A nested condition, left in wire form for the resolver. */
export const subCondition = (details: Details = {}) => optional({ kind: "condition", ...details }, (given) => given);

export const anything = (details: Details = {}): Parameter<unknown> => ({
  kind: "any",
  ...details,
  read: (given) => given ?? undefined,
});

type Limits = { min?: number; max?: number; whole?: boolean };

export const number = ({ min = -Infinity, max = Infinity, whole, ...details }: Details & Limits = {}) =>
  optional({ kind: "number", ...details }, (given) => {
    const value = readNumber(given);
    if (whole && !Number.isSafeInteger(value)) throw InputError.at([], "Expected a whole number");
    if (value < min) throw InputError.at([], `Expected ${min} or more`);
    if (value > max) throw InputError.at([], `Expected ${max} or less`);
    return value;
  });

export const boolean = (details: Details = {}) =>
  optional({ kind: "boolean", ...details }, (given) => {
    if (given === true || given === "true") return true;
    if (given === false || given === "false") return false;
    throw InputError.at([], "Expected true or false");
  });

export const choice = <const Choice extends string>(choices: readonly Choice[], details: Details = {}) =>
  optional({ kind: "choice", choices, ...details }, (given) => {
    const chosen = choices.find((option) => option.toLowerCase() === readText(given).toLowerCase());
    if (!chosen) throw InputError.at([], `${JSON.stringify(given)} is not one of ${choices.join(", ")}`);
    return chosen;
  });

export function readParameters<Declared extends Parameters>(declared: Declared, given: Properties): ValuesOf<Declared> {
  const values: Properties = {};
  for (const [name, parameter] of Object.entries(declared))
    values[name] = within([name], () => parameter.read(given[name]));
  // Each name holds what its own parameter read, which the compiler cannot follow through a loop.
  return values as ValuesOf<Declared>;
}

export function describeParameters(declared: Parameters): Record<string, ParameterInfo> {
  return Object.fromEntries(Object.entries(declared).map(([name, { read: _read, ...info }]) => [name, info]));
}

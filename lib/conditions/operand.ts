import { InputError, within } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";
import { type DateExpression, parseDate } from "./date-math";
import { asNumber, plainText } from "./values";

/** The values that a property is compared with. An undefined one is an open end of `between`. */
export type Operand = { parameter: string } & (
  | { domain: "number"; values: (number | undefined)[] }
  | { domain: "date"; values: (DateExpression | undefined)[] }
  | { domain: "text"; values: (string | undefined)[] }
);

export const MAX_OPERAND_VALUES = 10_000;

/** In the order in which they win when several are given. */
const SUFFIXES = ["Integer", "Double", "Date", "DateExpr", ""];
export const SINGLE_OPERANDS = SUFFIXES.map((suffix) => `propertyValue${suffix}`);
export const PLURAL_OPERANDS = SUFFIXES.map((suffix) => `propertyValues${suffix}`);

export function readNumber(value: unknown): number {
  const number = asNumber(value);
  if (number === undefined) throw InputError.at([], `${JSON.stringify(value)} is not a number`);
  return number;
}

export function readText(value: unknown): string {
  const text = plainText(value);
  if (text === undefined) throw InputError.at([], "Expected text, not a list or an object");
  return text;
}

function givenValues(values: Properties, parameter: string, arity: "one" | "two" | "many"): unknown[] {
  const given = values[parameter];
  if (arity === "one") return [given];
  if (!Array.isArray(given)) throw InputError.at([parameter], "Expected a list of values");
  if (given.length > MAX_OPERAND_VALUES) {
    throw InputError.at([parameter], `A list may hold at most ${MAX_OPERAND_VALUES} values`);
  }
  if (arity === "many") return given.filter((value) => value != null);
  if (given.length === 2 && given.some((value) => value != null)) return given;
  throw InputError.at([parameter], "Enter exactly two values, the lowest and the highest");
}

export function readOperand(values: Properties, arity: "one" | "two" | "many"): Operand {
  const set = (arity === "one" ? SINGLE_OPERANDS : PLURAL_OPERANDS).filter((name) => values[name] != null);
  const isEmptyList = (value: unknown) => Array.isArray(value) && value.length === 0;
  const parameter = set.find((name) => !isEmptyList(values[name])) ?? set[0];
  if (!parameter) {
    throw arity === "one"
      ? InputError.at(["propertyValue"], "Enter a value to compare with")
      : InputError.at(["propertyValues"], "Enter the values to compare with");
  }

  const read = <Value>(convert: (value: unknown) => Value) =>
    givenValues(values, parameter, arity).map((value) =>
      value == null ? undefined : within([parameter], () => convert(value)),
    );
  if (/Integer|Double/.test(parameter)) return { parameter, domain: "number", values: read(readNumber) };
  if (parameter.includes("Date")) return { parameter, domain: "date", values: read(parseDate) };
  return { parameter, domain: "text", values: read(readText) };
}

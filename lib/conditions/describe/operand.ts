import { listOf, type Properties } from "@/lib/model/json";
import { PLURAL_OPERANDS, SINGLE_OPERANDS } from "../operand";
import { type Arity, isOperatorName, OPERATORS } from "../operators";
import type { ValueKind } from "../vocabulary";
import type { Patch } from "./parts";

export type Domain = "text" | "number" | "date";

/** A comparison as it is written, finished or not. */
export interface Written {
  operator: string;
  arity: Arity;
  domain: Domain;
  values: unknown[];
  /** The parameter that holds the values. */
  parameter?: string;
}

export const arityOf = (operator: string): Arity => (isOperatorName(operator) ? OPERATORS[operator].arity : "one");

export const domainOf = (type: ValueKind | undefined): Domain => (type === "number" || type === "date" ? type : "text");

function domainOfParameter(parameter: string): Domain {
  if (/Integer|Double/.test(parameter)) return "number";
  return parameter.includes("Date") ? "date" : "text";
}

/** Picks the operand that the resolver picks. A parameter set to null keeps the domain of an emptied slot. */
export function readWritten(given: Properties, type: ValueKind | undefined): Written {
  const operator = String(given.comparisonOperator ?? "");
  const arity = arityOf(operator);
  const names = arity === "one" ? SINGLE_OPERANDS : PLURAL_OPERANDS;
  const parameter =
    names.find((name) => listOf(given[name]).length > 0) ??
    names.find((name) => given[name] != null) ??
    names.findLast((name) => name in given);
  if (!parameter || arity === "none" || arity === "place")
    return { operator, arity, domain: domainOf(type), values: [] };
  return { operator, arity, domain: domainOfParameter(parameter), values: listOf(given[parameter]), parameter };
}

const CLEARED: Patch = Object.fromEntries(
  [...SINGLE_OPERANDS, ...PLURAL_OPERANDS, "center", "distance", "unit"].map((name) => [name, undefined]),
);

/** Unomi reads whole numbers only from Integer, and date math only from DateExpr. */
function suffixFor(domain: Domain, values: unknown[]): string {
  if (domain === "text") return "";
  if (domain === "number")
    return values.every((value) => value == null || value === (Number(value) | 0)) ? "Integer" : "Double";
  return values.some((value) => /^now|\|\|/.test(String(value))) ? "DateExpr" : "Date";
}

/** Replaces the whole comparison. */
export function write(operator: string, domain: Domain, values: unknown[] = []): Patch {
  const arity = arityOf(operator);
  const patch = { ...CLEARED, comparisonOperator: operator };
  if (arity === "none") return patch;
  if (arity === "place") return { ...patch, unit: "km" };
  const [first = null, second = null] = values;
  const kept = { one: [first], two: [first, second], many: values.filter((value) => value != null) }[arity];
  const name = `propertyValue${arity === "one" ? "" : "s"}${suffixFor(domain, kept)}`;
  if (arity === "one") return { ...patch, [name]: first };
  return { ...patch, [name]: kept.length > 0 ? kept : null };
}

/** The comparison that a new row on a property of this type starts with. */
export function startingComparison(type: ValueKind | undefined): Patch {
  if (type === "date") return write("between", "date", ["now-30d", "now"]);
  if (type === "boolean") return write("equals", "text", ["true"]);
  if (type === "place") return write("distance", "text");
  if (type === "entries") return write("exists", "text");
  return write("equals", domainOf(type));
}

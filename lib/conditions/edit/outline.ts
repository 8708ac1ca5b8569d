import type { Condition } from "@/lib/model/condition";
import type { Pointer } from "@/lib/model/errors";
import { isObject, type Properties } from "@/lib/model/json";
import { all, not } from "../wire";

// A condition as the builder shows it: groups of rows. A row keeps its wire form, so nothing in it can be lost.

interface Part {
  /** The `notCondition` around it, if there is one. */
  negation?: Condition;
  /** Where it stood in the condition that was opened. */
  pointer?: Pointer;
}

export interface Row extends Part {
  kind: "row";
  condition: Condition;
}

export interface Group extends Part {
  kind: "group";
  operator: "and" | "or";
  children: Entry[];
  /** The `booleanCondition` it came from, for the fields that Portrait does not know. */
  original?: Condition;
}

export type Entry = Row | Group;

/** The indexes that lead from the outermost group to an entry. */
export type Address = readonly number[];

export const keyOf = (address: Address) => address.join(".");

export const MATCHES = ["all", "any", "none", "not all"] as const;
export type Match = (typeof MATCHES)[number];

export function matchOf({ operator, negation }: Group): Match {
  if (negation) return operator === "or" ? "none" : "not all";
  return operator === "or" ? "any" : "all";
}

/** Reads the spellings that the resolver reads. What is no condition becomes one without a type. */
export function asCondition(value: unknown): Condition {
  const fields = isObject(value) ? value : {};
  const type = fields.type ?? fields.conditionTypeId;
  return {
    ...fields,
    type: typeof type === "string" ? type : "",
    parameterValues: isObject(fields.parameterValues) ? fields.parameterValues : {},
  };
}

/** Sets parameters. One set to undefined is removed. */
export function patched(condition: Condition, patch: Properties): Condition {
  const entries = Object.entries({ ...condition.parameterValues, ...patch });
  return { ...condition, parameterValues: Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
}

export function entryOf(wire: unknown, pointer: Pointer = []): Entry {
  const condition = asCondition(wire);
  const { subCondition, subConditions } = condition.parameterValues;
  const below = (...steps: Pointer) => [...pointer, "parameterValues", ...steps];
  if (condition.type === "notCondition" && isObject(subCondition)) {
    const inner = entryOf(subCondition, below("subCondition"));
    return { ...inner, pointer, negation: inner.negation ? undefined : condition };
  }
  const operator = String(condition.parameterValues.operator || "and").toLowerCase();
  if (
    condition.type === "booleanCondition" &&
    Array.isArray(subConditions) &&
    (operator === "and" || operator === "or")
  ) {
    const children = subConditions.map((child, index) => entryOf(child, below("subConditions", index)));
    return { kind: "group", operator, children, original: condition, pointer };
  }
  return { kind: "row", condition, pointer };
}

export const groupOf = (operator: Group["operator"], children: Entry[]): Group => ({
  kind: "group",
  operator,
  children,
});

/** The outermost entry is always a group. */
export function outlineOf(wire: unknown): Group {
  if (wire == null) return groupOf("and", []);
  const entry = entryOf(wire);
  return entry.kind === "group" ? entry : groupOf("and", [entry]);
}

export function wireOf(entry: Entry): Condition {
  const positive =
    entry.kind === "row"
      ? entry.condition
      : patched(entry.original ?? all(), { operator: entry.operator, subConditions: entry.children.map(wireOf) });
  return entry.negation ? patched(entry.negation, { subCondition: positive }) : positive;
}

export const negated = <Negatable extends Entry>(entry: Negatable): Negatable => ({
  ...entry,
  negation: entry.negation ? undefined : not(wireOf(entry)),
});

/** The entry and all below it, from top to bottom. */
export function entriesOf(entry: Entry, address: Address = []): { entry: Entry; address: Address }[] {
  const below = entry.kind === "group" ? entry.children : [];
  return [{ entry, address }, ...below.flatMap((child, index) => entriesOf(child, [...address, index]))];
}

export const entryAt = (root: Group, address: Address) =>
  address.reduce<Entry | undefined>(
    (entry, index) => (entry?.kind === "group" ? entry.children[index] : undefined),
    root,
  );

/** The conditions that must all hold. */
export function conjunctsOf(wire: unknown): Condition[] {
  const outline = outlineOf(wire);
  return matchOf(outline) === "all" ? outline.children.map(wireOf) : [wireOf(outline)];
}

import type { Problem } from "@/lib/model/errors";
import type { ConditionTypes, Place } from "../condition-type";
import { type Address, type Entry, outlineOf } from "../edit/outline";
import { attemptCondition } from "../resolve";
import { type Node, negation } from "../tree";

/** An entry of the builder with its core tree. */
export interface Resolved {
  entry: Entry;
  address: Address;
  /** With the entry's negation. */
  node: Node;
  children: Resolved[];
}

function resolveEntry(entry: Entry, address: Address, place: Place, types: ConditionTypes): Resolved[] {
  const resolved = (node: Node, children: Resolved[] = []) => [
    { entry, address, node: entry.negation ? negation(node) : node, children },
  ];
  if (entry.kind === "row") {
    const { node, problems } = attemptCondition(entry.condition, place, types);
    return problems.length > 0 ? [] : resolved(node);
  }
  const children = entry.children.flatMap((child, index) => resolveEntry(child, [...address, index], place, types));
  if (children.length === 0 && entry.children.length > 0) return [];
  return resolved({ kind: entry.operator, children: children.map(({ node }) => node) }, children);
}

/** Resolves a draft row by row. Faulty rows are left out, and so is a group that has no others. */
export function resolveRows(
  condition: unknown,
  place: Place,
  types: ConditionTypes,
): { root?: Resolved; problems: Problem[] } {
  if (condition == null) return { problems: [] };
  const { problems } = attemptCondition(condition, place, types);
  // A problem of the whole is that it is too large, which must not be worked through row by row.
  if (problems.some(({ path }) => path.length === 0)) return { problems };
  return { root: resolveEntry(outlineOf(condition), [], place, types)[0], problems };
}

export const flatten = (resolved: Resolved): Resolved[] => [resolved, ...resolved.children.flatMap(flatten)];

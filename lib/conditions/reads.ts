import { compare } from "./compare";
import type { Path } from "./path";
import { type CompareNode, type HistoryNode, isHistoryNode, type Node, nodesOf } from "./tree";

// What a condition depends on.

/** The paths of the profile that it reads. */
export const profilePathsOf = (node: Node): Path[] =>
  nodesOf(node).flatMap((part) => ("holder" in part && part.holder === "profile" ? [part.path] : []));

export const historyNodesOf = (node: Node): HistoryNode[] => nodesOf(node).filter(isHistoryNode);

const comparesOf = (node: Node, field: string) =>
  nodesOf(node).filter(
    (part): part is CompareNode => part.kind === "compare" && part.holder === "profile" && part.path[0] === field,
  );

const ANY_MOMENT = { now: 0, timeZone: "UTC" };

/** Those of `segmentIds` whose membership can change the outcome. */
export function segmentsReadBy(node: Node, segmentIds: string[]): string[] {
  const tests = comparesOf(node, "segments").map(({ path, comparison }) => ({
    byPosition: path.length > 1,
    comparison: { tests: comparison.tests },
  }));
  if (tests.length === 0) return [];
  return segmentIds.filter((id) => tests.some((test) => test.byPosition || compare(test.comparison, [id], ANY_MOMENT)));
}

/** Those of `planIds` whose score it reads. */
export function scoresReadBy(node: Node, planIds: string[]): string[] {
  const named = comparesOf(node, "scores").map(({ path }) => path[1]);
  return planIds.filter((id) => named.includes(id));
}

/** The folded event types for which it can hold; undefined when it might hold for any. */
export function eventTypesOf(node: Node): string[] | undefined {
  if (node.kind === "compare") {
    const { holder, path, comparison } = node;
    const [test, another] = comparison.tests;
    const isOnType = holder === "event" && path.length === 1 && path[0] === "eventType";
    return isOnType && !comparison.negated && !another && test?.kind === "textIn" ? test.texts : undefined;
  }
  if (node.kind !== "and" && node.kind !== "or") return undefined;
  const limits = node.children.map(eventTypesOf);
  const known = limits.filter((types) => types !== undefined);
  if (node.kind === "or") return known.length === limits.length ? [...new Set(known.flat())] : undefined;
  return known[0]?.filter((type) => known.every((types) => types.includes(type)));
}

/** The folded event types that it names anywhere. */
export const eventTypesNamedBy = (node: Node): string[] => nodesOf(node).flatMap((part) => eventTypesOf(part) ?? []);

/** A rule whose condition says nothing about the event never fires. */
export const hasEventLeaf = (node: Node) =>
  nodesOf(node).some((part) => part.kind === "always" || ("holder" in part && part.holder === "event"));

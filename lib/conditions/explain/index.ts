import type { Condition } from "@/lib/model/condition";
import { keyOf, type Match, matchOf, wireOf } from "../edit/outline";
import { evaluate } from "../evaluate";
import { type HistoryNode, isHistoryNode, nodesOf } from "../tree";
import { actualOf, type Facts, talliesNeededFor } from "./actual";
import type { Resolved } from "./rows";

export { resolveRows } from "./rows";

/** Why a condition holds or does not, in the shape of the builder's groups and rows. */
export type Explanation = { key: string; holds: boolean } & (
  | { match: Match; children: Explanation[] }
  | { condition: Condition; actual?: string }
);

/** What `subject.history` must have tallies of, unless it has the events and sessions themselves. */
export const historyNeededFor = ({ node }: Resolved): HistoryNode[] =>
  nodesOf(node).filter(isHistoryNode).flatMap(talliesNeededFor);

export function explain({ entry, address, node, children }: Resolved, facts: Facts): Explanation {
  const verdict = { key: keyOf(address), holds: evaluate(node, facts.subject, facts.moment) };
  if (entry.kind === "row") return { ...verdict, condition: wireOf(entry), actual: actualOf(node, facts) };
  return { ...verdict, match: matchOf(entry), children: children.map((child) => explain(child, facts)) };
}

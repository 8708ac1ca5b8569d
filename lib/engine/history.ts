import { type History, tallyFor } from "@/lib/conditions/evaluate";
import { combineTallies, EMPTY_TALLY } from "@/lib/conditions/tally";
import type { HistoryNode } from "@/lib/conditions/tree";
import type { Draft } from "./draft";
import type { Person } from "./person";
import { ask, type Step } from "./questions";

export function historyOf(readers: { history: HistoryNode[] }[]): HistoryNode[] {
  const nodes: HistoryNode[] = [];
  for (const { history } of readers) nodes.push(...history);
  return nodes;
}

/** A person's history as far as the nodes need it: tallies of what is stored, and what the draft adds. */
export function* historyFor(draft: Draft, person: Person, nodes: HistoryNode[]): Step<History | undefined> {
  if (nodes.length === 0) return undefined;
  const atHand = { events: person.events, sessions: draft.sessionsOf(person).map(({ session }) => session) };
  const isSettled = (node: HistoryNode) =>
    node.kind === "count" && node.most === undefined && tallyFor(node, atHand, draft.moment).count >= node.least;
  const unknown =
    person.historyIds.length === 0 ? [] : nodes.filter((node) => !person.tallies.has(node) && !isSettled(node));
  if (unknown.length > 0) {
    const exceptSessions = [...draft.sessions.keys()];
    const answers = yield* ask("tallies", { nodes: unknown, profileIds: person.historyIds, exceptSessions });
    for (const [index, node] of unknown.entries()) {
      const parts = answers[index] ?? [];
      person.tallies.set(
        node,
        parts.reduce((a, b) => combineTallies(node, a, b), EMPTY_TALLY),
      );
    }
  }
  return { tallies: person.tallies, ...atHand };
}

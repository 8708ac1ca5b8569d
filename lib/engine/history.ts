import type { History } from "@/lib/conditions/evaluate";
import { combineTallies, EMPTY_TALLY } from "@/lib/conditions/tally";
import type { HistoryNode } from "@/lib/conditions/tree";
import type { Draft } from "./draft";
import type { Person } from "./person";
import { ask, type Step } from "./questions";

/** A person's history as far as the nodes need it: tallies of what is stored, and what the draft adds. */
export function* historyFor(draft: Draft, person: Person, nodes: HistoryNode[]): Step<History | undefined> {
  if (nodes.length === 0) return undefined;
  const unknown = person.historyIds.length === 0 ? [] : nodes.filter((node) => !person.tallies.has(node));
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
  const sessions = draft.sessionsOf(person).map(({ session }) => session);
  return { events: person.events, sessions, tallies: person.tallies };
}

import { instantOf, isRelative, type Moment, monthDaysBetween } from "./date-math";
import { datesOf, fixWindow } from "./fix-time";
import type { Path } from "./path";
import { eventTypesOf, historyNodesOf } from "./reads";
import { allOf, anyOf, type Comparison, filtersOf, type HistoryNode, type Holder, type Node, type Test } from "./tree";

// A condition can change its answer with no event, because time moves one of its edges past a stored date. These
// functions give conditions that find such dates, so that the clock's tick looks at those people only. They may find
// too many, never too few.

export interface Passage {
  from: number;
  to: number;
  timeZone: string;
  /** Widens each edge's path, for a passage long enough that an edge such as now-1M doubles back within it. */
  slackMs?: number;
}

const endsOf = ({ from, to, timeZone }: Passage): [Moment, Moment] => [
  { now: from, timeZone },
  { now: to, timeZone },
];

function swept(a: number, b: number, slackMs = 0): Test[] {
  if (a === b) return [];
  const end = (anchor: number) => ({ value: { anchor, steps: [] }, inclusive: true });
  return [{ kind: "instantRange", lower: end(Math.min(a, b) - slackMs), upper: end(Math.max(a, b) + slackMs) }];
}

function sweptBy({ tests }: Comparison, passage: Passage): Test[] {
  const [start, end] = endsOf(passage);
  return tests.flatMap((test): Test[] => {
    if (test.kind !== "anniversary") {
      const moving = datesOf(test).filter(isRelative);
      return moving.flatMap((date) => swept(instantOf(date, start), instantOf(date, end), passage.slackMs));
    }
    const daysAt = (moment: Moment) => monthDaysBetween(test.fromDays, test.toDays, moment);
    const [before, after] = [daysAt(start), daysAt(end)];
    const monthDays = [...before, ...after].filter((day) => before.includes(day) !== after.includes(day));
    return monthDays.length > 0 ? [{ kind: "monthDayIn", monthDays }] : [];
  });
}

const passing = (holder: Holder, path: Path, tests: Test[]): Node[] =>
  tests.length > 0 ? [{ kind: "compare", holder, path, comparison: { tests } }] : [];

/** Conditions on the item itself. One of them holds wherever the passage may change the node's answer. */
export function itemCrossings(node: Node, passage: Passage): Node[] {
  if ("children" in node) return node.children.flatMap((child) => itemCrossings(child, passage));
  if (node.kind === "not") return itemCrossings(node.child, passage);
  if (node.kind === "nested") {
    const inner = itemCrossings(node.child, passage);
    return inner.length > 0 ? [{ ...node, child: anyOf(inner) }] : [];
  }
  if (node.kind !== "compare") return [];
  const { holder, path, comparison } = node;
  const [field, consent] = path;
  const expiries =
    holder === "profile" && field === "consents" && consent !== undefined
      ? passing(holder, [field, consent, "revokeDate"], swept(passage.from, passage.to))
      : [];
  return [...passing(holder, path, sweptBy(comparison, passage)), ...expiries];
}

function limitedToItsTypes(filter: Node, crossing: Node): Node {
  const texts = eventTypesOf(filter);
  return texts
    ? allOf([...passing("event", ["eventType"], [{ kind: "textIn", texts, booleans: [] }]), crossing])
    : crossing;
}

const itemOf = (node: HistoryNode) => (node.kind === "count" ? node.of : "event");

function crossingsOfHistory(node: HistoryNode, passage: Passage): Node[] {
  const filters = filtersOf(node);
  const among = (filter: Node | undefined, path: Path, tests: Test[]) =>
    filter ? passing(itemOf(node), path, tests).map((crossing) => allOf([filter, crossing])) : [];

  const [start, end] = endsOf(passage);
  const [before, after] = [fixWindow(node.window, start), fixWindow(node.window, end)];
  const crossings = [
    ...among(filters[0], ["timeStamp"], [...swept(before.first, after.first), ...swept(before.last, after.last)]),
    ...filters.flatMap((filter) => itemCrossings(filter, passage).map((inner) => limitedToItsTypes(filter, inner))),
  ];
  if (node.kind === "aggregate") crossings.push(...among(node.filter, node.path, sweptBy(node.comparison, passage)));

  const last = node.kind === "sequence" ? node.steps.at(-1) : undefined;
  if (last?.negated && last.withinMs !== undefined) {
    const runningOut = swept(passage.from - last.withinMs, passage.to - last.withinMs);
    crossings.push(...among(filters.at(-2), ["timeStamp"], runningOut));
  }
  return crossings;
}

/** Conditions on stored events and sessions. The node's answer may change for the people that have a matching one. */
export function historyCrossings(node: Node, passage: Passage): { item: "event" | "session"; filter: Node }[] {
  return historyNodesOf(node).flatMap((past) =>
    crossingsOfHistory(past, passage).map((filter) => ({ item: itemOf(past), filter })),
  );
}

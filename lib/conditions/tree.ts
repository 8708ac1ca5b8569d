import type { DateExpression } from "./date-math";
import type { Path } from "./path";
import type { Point } from "./values";

// The core tree. A condition in wire form is resolved into it once; evaluating in memory, compiling to SQL and listing
// dependencies are folds over it, so a new derived type needs none of them changed.

/** "other" is any further item that is searched: a definition, a persona, an alias. */
export type ItemKind = "profile" | "session" | "event" | "other";

/** What a path starts from: an item, or the array element that an enclosing nested node is at, counted from the outside. */
export type Holder = ItemKind | { element: number };

export interface Bound<Value> {
  value: Value;
  inclusive: boolean;
}

export interface Range<Value> {
  lower?: Bound<Value>;
  upper?: Bound<Value>;
}

/** A test of one value that does not depend on the clock. Texts are folded. */
export type PlainTest =
  | { kind: "exists" }
  | { kind: "textIn"; texts: string[]; booleans: boolean[] }
  | { kind: "numberIn"; numbers: number[] }
  | ({ kind: "textRange"; skipsNumbers: boolean } & Range<string>)
  | ({ kind: "numberRange"; skipsTexts: boolean } & Range<number>)
  | { kind: "substring"; at: "start" | "end" | "anywhere"; fragments: string[] }
  | { kind: "pattern"; source: string }
  | { kind: "near"; center: Point; metres: number }
  | { kind: "inside"; southWest: Point; northEast: Point }
  | { kind: "monthDayIn"; monthDays: number[] };

export type Test =
  | PlainTest
  | { kind: "instantIn"; dates: DateExpression[] }
  | ({ kind: "instantRange" } & Range<DateExpression>)
  | { kind: "anniversary"; fromDays: number; toDays: number };

/** A test with its dates worked out for one moment. This is what the two executors run. */
export type FixedTest =
  PlainTest | { kind: "instantIn"; instants: number[] } | ({ kind: "instantRange" } & Range<number>);

/** Holds when some test (or every test) is passed by some value; a negative operator is the exact opposite. */
export interface Comparison {
  tests: Test[];
  every?: boolean;
  negated?: boolean;
}

/** All the limits apply together. */
export interface Window {
  days?: number;
  from?: DateExpression;
  to?: DateExpression;
}

export const AGGREGATE_FUNCTIONS = ["count", "countDistinct", "sum", "avg", "min", "max"] as const;
export type AggregateFunction = (typeof AGGREGATE_FUNCTIONS)[number];

export interface CountNode {
  kind: "count";
  of: "event" | "session";
  filter: Node;
  window: Window;
  least: number;
  most?: number;
}

export interface AggregateNode {
  kind: "aggregate";
  filter: Node;
  window: Window;
  function: AggregateFunction;
  path: Path;
  /** Whether `min` and `max` read the values as dates. */
  onInstants: boolean;
  comparison: Comparison;
}

export interface SequenceStep {
  filter: Node;
  withinMs?: number;
  negated: boolean;
}

export interface SequenceNode {
  kind: "sequence";
  /** Limits the first step. */
  window: Window;
  steps: SequenceStep[];
}

/** A node that reads a person's stored events or sessions. */
export type HistoryNode = CountNode | AggregateNode | SequenceNode;

export interface CompareNode {
  kind: "compare";
  holder: Holder;
  path: Path;
  comparison: Comparison;
  /** Compares the sum of the numbers at the path, or in the map there; 0 when there are none. */
  total?: boolean;
}

export type Node =
  | { kind: "always" }
  | { kind: "and" | "or"; children: Node[] }
  | { kind: "not"; child: Node }
  | CompareNode
  | { kind: "nested"; holder: Holder; path: Path; child: Node }
  | { kind: "ids"; item: ItemKind; ids: string[] }
  | { kind: "bucket"; salt: string; fromPercent: number; toPercent: number }
  | HistoryNode;

export const ALWAYS: Node = { kind: "always" };
export const allOf = (children: Node[]): Node => ({ kind: "and", children });
export const anyOf = (children: Node[]): Node => ({ kind: "or", children });
export const negation = (child: Node): Node => ({ kind: "not", child });

export const isHistoryNode = (node: Node): node is HistoryNode =>
  node.kind === "count" || node.kind === "aggregate" || node.kind === "sequence";

export const filtersOf = (node: HistoryNode): Node[] =>
  node.kind === "sequence" ? node.steps.map((step) => step.filter) : [node.filter];

/** The node and all below it. The filters of history nodes speak of other items and are not entered. */
export function nodesOf(node: Node): Node[] {
  if ("children" in node) return [node, ...node.children.flatMap(nodesOf)];
  return "child" in node ? [node, ...nodesOf(node.child)] : [node];
}

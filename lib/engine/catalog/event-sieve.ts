import { formatPath, type Path, valuesAt } from "@/lib/conditions/path";
import type { Node } from "@/lib/conditions/tree";
import { asText } from "@/lib/conditions/values";
import type { Event } from "@/lib/model/event";

/** Texts of which an event must have one at a path, other than its type, for the condition to hold. */
function requirementOf(node: Node): { path: Path; texts: string[] } | undefined {
  if (node.kind === "and") return node.children.map(requirementOf).find(Boolean);
  if (node.kind !== "compare" || node.holder !== "event" || node.total || node.path[0] === "eventType")
    return undefined;
  const [test, another] = node.comparison.tests;
  if (node.comparison.negated || another || test?.kind !== "textIn" || test.booleans.length > 0) return undefined;
  return { path: node.path, texts: test.texts };
}

/**
 * Passes over the entries whose condition wants another page, form or button than an event has, so that a hundred rules
 * about a hundred pages cost a view no more than one does. What it lets through must still be evaluated.
 */
export class EventSieve<Entry> {
  private readonly always: number[] = [];
  private readonly byPath = new Map<string, { path: Path; byText: Map<string, number[]> }>();

  constructor(
    readonly all: Entry[],
    conditionOf: (entry: Entry) => Node,
  ) {
    for (const [position, entry] of all.entries()) {
      const required = requirementOf(conditionOf(entry));
      if (required) this.add(position, required.path, required.texts);
      else this.always.push(position);
    }
  }

  /** In the order in which they were given. */
  for(event: Event): Entry[] {
    if (this.byPath.size === 0) return this.all;
    let positions = this.always;
    for (const { path, byText } of this.byPath.values()) {
      for (const value of valuesAt(event, path)) {
        const found = byText.get(asText(value) ?? "");
        if (found) positions = [...new Set([...positions, ...found])].sort((a, b) => a - b);
      }
    }
    // Every position was taken from this list.
    return positions.map((position) => this.all[position] as Entry);
  }

  private add(position: number, path: Path, texts: string[]): void {
    const index = this.byPath.get(formatPath(path)) ?? { path, byText: new Map<string, number[]>() };
    this.byPath.set(formatPath(path), index);
    for (const text of texts) index.byText.set(text, [...(index.byText.get(text) ?? []), position]);
  }
}

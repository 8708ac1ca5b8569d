import { dequal } from "dequal";
import type { Path } from "@/lib/conditions/path";
import { extend, isObject, listOf, own } from "@/lib/model/json";

export const STRATEGIES = [
  "alwaysSet",
  "setIfMissing",
  "addValue",
  "addValues",
  "removeValue",
  "removeValues",
  "remove",
] as const;
export type Strategy = (typeof STRATEGIES)[number];

const has = (list: unknown[], value: unknown) => list.some((element) => dequal(element, value));

/** `list`, then whatever of `more` it lacks. */
function unite(list: unknown[], more: unknown[]): unknown[] {
  const united = [...list];
  const seen = new Set(list.map((element) => JSON.stringify(element)));
  for (const element of more) {
    const key = JSON.stringify(element);
    if (!seen.has(key)) united.push(element);
    seen.add(key);
  }
  return united;
}

/** What stands at a path once a strategy is applied; undefined deletes it. A null value never erases anything. */
export function applyStrategy(strategy: Strategy, current: unknown, value: unknown): unknown {
  if (strategy === "remove") return undefined;
  if (value == null) return current;
  switch (strategy) {
    case "alwaysSet":
      return value;
    case "setIfMissing":
      return current ?? value;
    case "addValue":
    case "addValues":
      return unite(listOf(current), listOf(value));
    case "removeValue":
    case "removeValues": {
      const kept = listOf(current).filter((element) => !has(listOf(value), element));
      return kept.length === listOf(current).length ? current : kept;
    }
  }
}

function changeWithin(holder: unknown, path: Path, change: (current: unknown) => unknown, depth = 0): unknown {
  const step = path[depth];
  if (step === undefined) {
    const next = change(holder);
    return dequal(next, holder) ? holder : next;
  }
  const current = typeof step === "number" ? listOf(holder)[step] : own(holder, step);
  const next = changeWithin(current, path, change, depth + 1);
  if (next === current) return holder;

  if (typeof step === "number") {
    const list = listOf(holder);
    if (step > list.length) throw new Error(`The list has no position ${step}`);
    return next === undefined ? list.toSpliced(step, 1) : list.toSpliced(step, 1, next);
  }
  if (holder != null && !isObject(holder))
    throw new Error(`"${step}" cannot be set inside a value that is not an object`);
  const changed = extend(holder, { [step]: next });
  if (next === undefined) delete changed[step];
  return changed;
}

/** A copy of the item with the value at a path changed, parents created as needed; the item itself if nothing changes. */
export function changeAt<Item>(item: Item, path: Path, change: (current: unknown) => unknown): Item {
  // Only what lies below the item's root is replaced, so it keeps its shape.
  return changeWithin(item, path, change) as Item;
}

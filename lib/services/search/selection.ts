import { resolveCondition } from "@/lib/conditions/resolve";
import { allOf } from "@/lib/conditions/tree";
import { type Collection, type Selection, select } from "@/lib/db/search/collections";
import type { Condition } from "@/lib/model/condition";
import { type Pointer, within } from "@/lib/model/errors";
import type { Portrait } from "../portrait";
import { parseWords } from "./terms";

export interface Criteria {
  condition?: Condition | null;
  /** Where the condition stands in the request, for naming a faulty field. */
  conditionAt?: Pointer;
  /** A further condition that is not the caller's. */
  also?: Condition;
  text?: string | null;
  now?: number;
}

/** Checks what a caller asks for, and compiles it for one collection. */
export async function selectItems<Item>(
  portrait: Portrait,
  collection: Collection<Item>,
  { condition, conditionAt = ["condition"], also, text, now = portrait.clock.now() }: Criteria = {},
): Promise<Selection<Item>> {
  const { conditionTypes, timeZone } = await portrait.catalog.latest();
  const place = `search:${collection.source.item}` as const;
  const resolve = (wire?: Condition | null) => (wire ? [resolveCondition(wire, place, conditionTypes)] : []);
  return select(collection, {
    node: allOf([...resolve(also), ...within(conditionAt, () => resolve(condition))]),
    words: within(["text"], () => parseWords(text ?? "")),
    moment: { now, timeZone },
  });
}

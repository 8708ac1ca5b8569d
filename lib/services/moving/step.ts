// What the steps of a move share.
import { setTimeout as sleep } from "node:timers/promises";
import type { z } from "zod";
import { sqlState, type Transaction } from "@/lib/db/database";
import { beginBatch, wasOvertaken } from "@/lib/db/imports/people";
import { InputError, messageOf, parseInput } from "@/lib/model/errors";
import { parseInstant } from "@/lib/model/instant";
import { isObject, own, type Properties, parseJson } from "@/lib/model/json";
import type { Portrait } from "../portrait";
import type { Source } from "./source";

export interface Step {
  portrait: Portrait;
  source: Source;
  pageSize: number;
  /** Where the step had come to when it was last run. */
  checkpoint: string | undefined;
  /** Notes that all before the new checkpoint is stored. */
  advance(progress: { read: number; written: number; total: number; checkpoint?: string }): Promise<void>;
  /** Notes an item that could not be carried, or only in part. */
  problem(kind: string, id: unknown, reason: string): void;
}

/** An item as Portrait can store it, without what only the source's own storage knows of it. */
export function portable(item: unknown): Properties {
  const storable = parseJson(JSON.stringify(item));
  if (!isObject(storable)) throw InputError.at([], "Expected an object");
  const { version, systemMetadata, ...rest } = storable;
  return Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== null));
}

/** Those of the items that fit the schema. Each other one is a problem. */
export function readItems<Schema extends z.ZodType>(step: Step, kind: string, schema: Schema, items: unknown[]) {
  return items.flatMap((item): z.output<Schema>[] => {
    try {
      return [parseInput(schema, portable(item))];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      step.problem(kind, own(item, "itemId"), error.message);
      return [];
    }
  });
}

/** To the second, which is all that the API tells. */
export const secondOf = (time: unknown) => Math.floor((parseInstant(time) ?? 0) / 1000);

const MAX_ATTEMPTS = 20;
const PAUSE_MS = 50;
/** A value that its column refuses, or one too large for an index. */
const BAD_DATA = /^(22|54)/;

/**
 * Stores items in one transaction, and gives how many `write` wrote. It is run again when it loses a race with
 * tracking, and an item that PostgreSQL refuses fails alone.
 */
export async function store<Item extends { itemId: string }>(
  step: Step,
  kind: string,
  items: Item[],
  write: (transaction: Transaction, items: Item[]) => Promise<number>,
): Promise<number> {
  if (items.length === 0) return 0;
  for (let attempts = 1; ; attempts++) {
    try {
      return await step.portrait.db.transaction((transaction) =>
        beginBatch(transaction).then(() => write(transaction, items)),
      );
    } catch (error) {
      if (wasOvertaken(error) && attempts < MAX_ATTEMPTS) {
        await sleep(PAUSE_MS * attempts);
        continue;
      }
      if (!BAD_DATA.test(sqlState(error) ?? "")) throw error;
      if (items.length === 1) {
        step.problem(kind, items[0]?.itemId, messageOf(error));
        return 0;
      }
      const half = Math.floor(items.length / 2);
      return (
        (await store(step, kind, items.slice(0, half), write)) + (await store(step, kind, items.slice(half), write))
      );
    }
  }
}

/** The last of those that share an id. Unomi keeps an index for each month, and an id can be in two. */
export const distinct = <Item extends { itemId: string }>(items: Item[]) => [
  ...new Map(items.map((item) => [item.itemId, item])).values(),
];

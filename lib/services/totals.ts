import { hash } from "node:crypto";
import type { Queryable } from "@/lib/db/database";
import { readTotal, type Total, writeTotal } from "@/lib/db/totals";
import { messageOf } from "@/lib/model/errors";
import { MINUTE } from "@/lib/model/instant";
import { perPortrait } from "./per-portrait";
import type { Portrait } from "./portrait";

/** Of profiles and events. Below this, counting everything takes no time that a person would notice. */
export const LARGE_STORE_BYTES = 64 * 2 ** 20;
const FRESH_MS = 15_000;
/** A screen left open keeps the database counting for at most a thirtieth of the time. */
const REST_FACTOR = 30;
const TIMEOUT_MS = 10 * MINUTE;

/** Comes with figures that were counted earlier. */
export interface Counted {
  at: number;
  /** A new count is under way; ask again in a moment. */
  isRecounting: boolean;
  /** Why the last new count failed. */
  error?: string;
}

export interface TotalsWanted<Value> {
  /** All that the figures depend on, besides the data. */
  key: unknown[];
  /** Gives plain JSON. */
  count(db: Queryable): Promise<Value>;
  signal?: AbortSignal;
}

const stateOf = perPortrait(() => ({
  underWay: new Map<string, Promise<Total<unknown>>>(),
  failures: new Map<string, string>(),
}));

function recount<Value>(portrait: Portrait, key: string, epoch: number, count: TotalsWanted<Value>["count"]) {
  const { db, clock, closing } = portrait;
  const { underWay, failures } = stateOf(portrait);
  async function countAndKeep(): Promise<Total<Value>> {
    const [countedAt, started] = [clock.now(), performance.now()];
    const value = await count(db.bounded({ signal: closing, timeoutMs: TIMEOUT_MS }));
    const total = { value, epoch, countedAt, tookMs: Math.round(performance.now() - started) };
    await writeTotal(db, key, total);
    return total;
  }
  // One key always stands for one kind of value.
  const known = underWay.get(key) as Promise<Total<Value>> | undefined;
  if (known) return known;
  const counting = countAndKeep().finally(() => underWay.delete(key));
  underWay.set(key, counting);
  portrait.keepRunning(counting.catch((error) => failures.set(key, messageOf(error))));
  return counting;
}

/**
 * Figures that take a scan of everyone. A small store counts them on the spot. A large one answers with its last count,
 * says when that was, and counts again in the background once time has passed or definitions or imports have moved people.
 */
export async function totals<Value extends object>(
  portrait: Portrait,
  { key: asked, count, signal }: TotalsWanted<Value>,
  largeBytes = LARGE_STORE_BYTES,
): Promise<Value & { counted?: Counted }> {
  const key = hash("sha256", JSON.stringify(asked));
  const { epoch, bytes, last } = await readTotal<Value>(portrait.db, key);
  if (bytes < largeBytes) return count(portrait.db.bounded({ signal }));

  const { failures } = stateOf(portrait);
  const error = failures.get(key);
  failures.delete(key);
  if (!last) return (await recount(portrait, key, epoch, count)).value;
  const isOld = portrait.clock.now() - last.countedAt > Math.max(FRESH_MS, last.tookMs * REST_FACTOR);
  const isRecounting = !error && (isOld || last.epoch !== epoch);
  if (isRecounting) recount(portrait, key, epoch, count);
  return { ...last.value, counted: { at: last.countedAt, isRecounting, error } };
}

import { TooManyRequestsError } from "@/lib/model/errors";
import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";

/** Who is trying a password. */
export interface Guesser {
  address: string;
  username: string;
}

export const FREE_TRIES_PER_NAME = 10;
export const FREE_TRIES_PER_ADDRESS = 50;
const LONGEST_WAIT_MS = 5 * 60_000;
const FORGET_AFTER_MS = 30 * 60_000;
const MAX_REMEMBERED = 10_000;

const failuresOf = perPortrait(() => new Map<string, { count: number; lastAt: number }>());

/** Failures count against an address, never against a name alone: that would let anyone lock its owner out. */
const counters = ({ address, username }: Guesser) => [
  { key: address, free: FREE_TRIES_PER_ADDRESS },
  { key: `${address} ${username.toLowerCase().slice(0, 200)}`, free: FREE_TRIES_PER_NAME },
];

/** Past the free tries, each failure doubles the wait before the next. */
export function refuseWhileWaiting(portrait: Portrait, guesser: Guesser): void {
  for (const { key, free } of counters(guesser)) {
    const failures = failuresOf(portrait).get(key);
    if (!failures || failures.count < free) continue;
    const until = failures.lastAt + Math.min(1000 * 2 ** (failures.count - free), LONGEST_WAIT_MS);
    const waitMs = until - portrait.clock.now();
    if (waitMs > 0) throw new TooManyRequestsError("Too many wrong passwords.", Math.ceil(waitMs / 1000));
  }
}

/** Runs `attempt`, which gives undefined for a wrong password. It counts from its start, so parallel tries gain nothing. */
export async function limitGuessing<T>(portrait: Portrait, guesser: Guesser, attempt: () => Promise<T | undefined>) {
  refuseWhileWaiting(portrait, guesser);
  const failures = failuresOf(portrait);
  const now = portrait.clock.now();
  const counted = counters(guesser).map(({ key }) => {
    const earlier = failures.get(key);
    const entry = earlier && now - earlier.lastAt < FORGET_AFTER_MS ? earlier : { count: 0, lastAt: now };
    entry.count++;
    entry.lastAt = now;
    // Setting it anew keeps the map in order of last use.
    failures.delete(key);
    failures.set(key, entry);
    return entry;
  });
  for (const oldest of failures.keys()) {
    if (failures.size <= MAX_REMEMBERED) break;
    failures.delete(oldest);
  }

  let wrong = false;
  try {
    const result = await attempt();
    wrong = result === undefined;
    return result;
  } finally {
    if (!wrong) for (const entry of counted) entry.count--;
  }
}

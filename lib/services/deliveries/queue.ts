import { setTimeout as sleep } from "node:timers/promises";
import { claimDelivery, type DeliveryKey, dueDeliveries, dueDestinations, recordAttempt } from "@/lib/db/deliveries";
import type { Portrait } from "../portrait";
import type { Attempt } from "./outcome";
import { attempt } from "./send";

/** The wait after each failed try. When they run out, the delivery has failed. */
export const BACK_OFF_SECONDS = [10, 60, 300, 1800, 7200, 21_600, 43_200];
const LONGEST_WAIT_SECONDS = Math.max(...BACK_OFF_SECONDS);

export const CALLS_PER_DESTINATION = 8;
const DESTINATIONS_AT_ONCE = 32;
/** After this many deliveries a destination goes to the back of the line. */
const TURN_LENGTH = 200;
/** Longer than any try takes. */
export const CLAIM_MS = 60_000;
const LOOK_AGAIN_MS = 250;

function whatFollows({ result, retryAfterSeconds = 0 }: Attempt, earlierTries: number, now: number) {
  if (result === "delivered" || result === "skipped") return { status: result, nextAttemptAt: null };
  const backOff = BACK_OFF_SECONDS[earlierTries];
  if (result === "refused" || backOff === undefined) return { status: "failed", nextAttemptAt: null };
  const seconds = Math.max(backOff, Math.min(retryAfterSeconds, LONGEST_WAIT_SECONDS));
  return { status: "pending", nextAttemptAt: new Date(now + seconds * 1000) };
}

async function deliver(portrait: Portrait, key: DeliveryKey): Promise<void> {
  const { db, clock } = portrait;
  const claimed = await claimDelivery(db, key, new Date(clock.now()), new Date(clock.now() + CLAIM_MS));
  if (!claimed) return;
  const tried = await attempt(portrait, { ...key, message: claimed.message });
  await recordAttempt(db, key, { attempt: tried, ...whatFollows(tried, claimed.tries, clock.now()) });
}

async function takeTurn(portrait: Portrait, destination: string, stopping: AbortSignal): Promise<void> {
  const due = await dueDeliveries(portrait.db, new Date(portrait.clock.now()), destination, TURN_LENGTH);
  async function work(): Promise<void> {
    for (let key = due.shift(); key && !stopping.aborted; key = due.shift()) await deliver(portrait, key);
  }
  const results = await Promise.allSettled(Array.from({ length: CALLS_PER_DESTINATION }, work));
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

/** Sends all that is due. Each destination has its own calls, so one that hangs delays only its own deliveries. */
export async function sendDue(portrait: Portrait, stopping: AbortSignal): Promise<void> {
  const turns = new Map<string, Promise<unknown>>();
  const errors: unknown[] = [];
  try {
    while (!stopping.aborted && errors.length === 0) {
      const busy = [...turns.keys()];
      const now = new Date(portrait.clock.now());
      const destinations = await dueDestinations(portrait.db, now, busy, DESTINATIONS_AT_ONCE - busy.length);
      if (destinations.length === 0 && busy.length === 0) break;
      for (const destination of destinations) {
        const turn = takeTurn(portrait, destination, stopping).catch((error) => errors.push(error));
        turns.set(
          destination,
          turn.finally(() => turns.delete(destination)),
        );
      }
      if (turns.size > 0) await Promise.race([...turns.values(), sleep(LOOK_AGAIN_MS)]);
    }
  } finally {
    await Promise.all(turns.values());
  }
  if (errors.length > 0) throw errors[0];
}

import { raiseFence } from "@/lib/db/fence";
import { runExclusively } from "@/lib/db/locks";
import { estimateProfiles, type RebuildRequest, readRebuilds, requestRebuilds } from "@/lib/db/membership/requests";
import { expireWatch } from "@/lib/db/membership/watch";
import type { ClassifierKind } from "@/lib/engine/catalog/classifiers";
import type { Portrait } from "../portrait";
import { membershipJob, REBUILT } from "./job";

/** A save waits this long for its rebuilds, and then leaves them to the background. */
export const SAVE_WAIT_MS = 5000;
const LOOK_AGAIN_MS = 500;

export interface RebuildStatus {
  kind: ClassifierKind;
  id: string;
  /** Profiles done, of about `total`. */
  done: number;
  total: number;
  /** Why the last try failed. It is tried again by itself. */
  error?: string;
}

/** The segments and plans whose stored results are not yet current. */
export async function rebuildStatuses({ db }: Portrait): Promise<RebuildStatus[]> {
  const rebuilds = await readRebuilds(db);
  const total = rebuilds.length > 0 ? await estimateProfiles(db) : 0;
  return rebuilds.map(({ kind, id, done, error }) => ({
    kind,
    id,
    done: Math.min(done, total),
    total,
    error: error ?? undefined,
  }));
}

/** Sees to it that the rebuilds run, and waits for them. False if they failed or were not done in time. */
export async function awaitRebuilds(portrait: Portrait, wanted: RebuildRequest[], waitMs: number): Promise<boolean> {
  const { db, signals, closing } = portrait;
  const deadline = performance.now() + waitMs;
  let wake = () => {};
  let running: Promise<unknown> | undefined;
  const stopListening = signals.on(REBUILT, () => wake());
  try {
    while (wanted.length > 0) {
      const woken = new Promise<void>((resolve) => {
        wake = resolve;
      });
      const pending = (await readRebuilds(db)).filter((rebuild) =>
        wanted.some(({ kind, id }) => kind === rebuild.kind && id === rebuild.id),
      );
      if (pending.length === 0) break;
      if (pending.some(({ error }) => error) || closing.aborted || performance.now() > deadline) return false;
      if (!running) {
        running = runExclusively(db, membershipJob.name, closing, (signal) => membershipJob.run(portrait, signal));
        portrait.keepRunning(running.finally(() => (running = undefined)));
      }
      const timer = setTimeout(wake, LOOK_AGAIN_MS);
      await woken;
      clearTimeout(timer);
    }
    return true;
  } finally {
    stopListening();
  }
}

/** After people were written past the write path: works out every segment and score afresh. */
export async function rebuildEverything(
  portrait: Portrait,
  { raiseEvents = false, waitMs = Infinity } = {},
): Promise<boolean> {
  const { classifiers } = await portrait.catalog.latest();
  const requests = classifiers.all.map(({ kind, id }) => ({ kind, id, raisesEvents: raiseEvents }));
  await portrait.db.transaction(async (transaction) => {
    await raiseFence(transaction);
    await requestRebuilds(transaction, requests);
    await expireWatch(transaction);
  });
  return awaitRebuilds(portrait, requests, waitMs);
}

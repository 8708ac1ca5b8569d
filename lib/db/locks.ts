import { addAbortListener } from "node:events";
import type { Database } from "./database";

// The first key of each family of advisory locks.
const JOB_LOCKS = 1;
export const FENCE_LOCK = 2;
export const ROUTINES_LOCK = 3;
export const MERGE_KEY_LOCKS = 4;
export const REBUILD_LOCK = 12;

/**
 * Runs `work` unless another process is running the job of this name, and says whether it ran.
 * The lock belongs to a connection, so a process that is killed leaves nothing to clean up. The signal that `work` is
 * given aborts with `stopping`, and when that connection breaks, since another process may then take over.
 */
export async function runExclusively(
  db: Database,
  name: string,
  stopping: AbortSignal,
  work: (stopping: AbortSignal) => Promise<unknown>,
): Promise<boolean> {
  const client = await db.pool.connect();
  const stopped = new AbortController();
  const stop = () => stopped.abort();
  const listener = addAbortListener(stopping, stop);
  client.on("error", stop);
  const key = [JOB_LOCKS, name];
  let mayHoldLock = true;
  try {
    const { rows } = await client.query("SELECT pg_try_advisory_lock($1, hashtext($2)) AS locked", key);
    mayHoldLock = rows[0].locked;
    if (!mayHoldLock) return false;
    await work(stopped.signal);
    await client.query("SELECT pg_advisory_unlock($1, hashtext($2))", key);
    mayHoldLock = false;
    return true;
  } finally {
    listener[Symbol.dispose]();
    client.off("error", stop).release(mayHoldLock);
  }
}

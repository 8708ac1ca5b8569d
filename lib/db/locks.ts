import type { Database } from "./database";

// The first key of each family of advisory locks.
const JOB_LOCKS = 1;
export const FENCE_LOCK = 2;
export const ROUTINES_LOCK = 3;
export const MERGE_KEY_LOCKS = 4;

/**
 * Runs `work` unless another process is running the job of this name, and says whether it ran.
 * The lock belongs to a connection, so a process that is killed leaves nothing to clean up.
 */
export async function runExclusively(db: Database, name: string, work: () => Promise<void>): Promise<boolean> {
  const client = await db.pool.connect();
  const key = [JOB_LOCKS, name];
  let mayHoldLock = true;
  try {
    const { rows } = await client.query("SELECT pg_try_advisory_lock($1, hashtext($2)) AS locked", key);
    mayHoldLock = rows[0].locked;
    if (!mayHoldLock) return false;
    await work();
    await client.query("SELECT pg_advisory_unlock($1, hashtext($2))", key);
    mayHoldLock = false;
    return true;
  } finally {
    client.release(mayHoldLock);
  }
}

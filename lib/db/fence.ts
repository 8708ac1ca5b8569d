import sql from "sql-template-tag";
import type { Queryable } from "./database";
import { FENCE_LOCK } from "./locks";

// A write to people is prepared from what it read a moment earlier: the definitions, and each person's memberships.
// Whoever changes those without raising the person's version raises the workspace's epoch behind this fence instead.
// A write then either commits before the change, or sees the new epoch and is prepared again.

/** A function, because the epoch must be read by a snapshot taken after the lock is granted. */
export const FENCE_ROUTINE = `
  CREATE OR REPLACE FUNCTION portrait_pass_fence() RETURNS int LANGUAGE plpgsql VOLATILE AS $body$
  BEGIN
    PERFORM pg_advisory_xact_lock_shared(${FENCE_LOCK}, 0);
    RETURN (SELECT epoch FROM workspace);
  END $body$`;

/** The epoch, which cannot change until the transaction ends. */
export async function passFence(transaction: Queryable): Promise<number | undefined> {
  const [row] = await transaction.query<{ epoch: number }>(sql`SELECT portrait_pass_fence() AS epoch`);
  return row?.epoch;
}

/** Waits for the writes that are committing, and holds back others until the transaction ends. */
export async function raiseFence(transaction: Queryable): Promise<void> {
  await transaction.query(sql`SELECT pg_advisory_xact_lock(${FENCE_LOCK}, 0)`);
  await transaction.query(sql`UPDATE workspace SET epoch = epoch + 1`);
}

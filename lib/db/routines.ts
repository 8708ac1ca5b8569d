import { createHash } from "node:crypto";
import { conditionRoutines } from "./conditions/routines";
import type { Database, Transaction } from "./database";
import { FENCE_ROUTINE } from "./fence";
import { ROUTINES_LOCK } from "./locks";
import { SORT_ROUTINES } from "./search/order";

const routineSource = () => [...conditionRoutines(), ...SORT_ROUTINES, FENCE_ROUTINE].join(";\n");
const digestOf = (source: string) => createHash("sha256").update(source).digest("hex");

/**
 * Brings Portrait's SQL functions up to date. They follow from the code and hold no data, so they are not migrations.
 * A function whose parameters change needs a new name, as CREATE OR REPLACE cannot change them.
 */
export async function installRoutines(db: Database): Promise<void> {
  await db.transaction(async (transaction) => {
    const { client } = transaction;
    await client.query("SELECT pg_advisory_xact_lock($1, 0)", [ROUTINES_LOCK]);
    const { rows } = await client.query("SELECT obj_description(to_regproc('portrait_fold'), 'pg_proc') AS digest");
    if (rows[0].digest !== digestOf(routineSource())) await createRoutines(transaction);
  });
}

/** Whether or not they are current. The caller holds `ROUTINES_LOCK`. */
export async function createRoutines({ client }: Transaction): Promise<void> {
  const source = routineSource();
  await client.query(`${source}; COMMENT ON FUNCTION portrait_fold IS '${digestOf(source)}'`);
}

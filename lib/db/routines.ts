import { createHash } from "node:crypto";
import { conditionRoutines } from "./conditions/routines";
import type { Database } from "./database";
import { FENCE_ROUTINE } from "./fence";
import { ROUTINES_LOCK } from "./locks";

/**
 * Brings Portrait's SQL functions up to date. They follow from the code and hold no data, so they are not migrations.
 * A function whose parameters change needs a new name, as CREATE OR REPLACE cannot change them.
 */
export async function installRoutines(db: Database): Promise<void> {
  const source = [...conditionRoutines(), FENCE_ROUTINE].join(";\n");
  const digest = createHash("sha256").update(source).digest("hex");
  await db.transaction(async ({ client }) => {
    await client.query("SELECT pg_advisory_xact_lock($1, 0)", [ROUTINES_LOCK]);
    const { rows } = await client.query("SELECT obj_description(to_regproc('portrait_fold'), 'pg_proc') AS digest");
    if (rows[0].digest !== digest) await client.query(`${source}; COMMENT ON FUNCTION portrait_fold IS '${digest}'`);
  });
}

import { z } from "zod";
import { DEFAULT_SHARDS, distribute, requireCitus } from "@/lib/db/distribute";
import { migrate } from "@/lib/db/migrate";
import { defineCommand } from "./command";
import { withDatabase } from "./open";
import { counted, say } from "./terminal";

const MAX_SHARDS = 1024;

export const distributeCommand = defineCommand({
  name: "distribute",
  summary: "Shard the per-person tables of a database that has Citus",
  details:
    "Stop Portrait first if the database holds much: writes wait while the rows move. A failure changes nothing.",
  positionals: [],
  fields: {
    shards: z.coerce
      .number()
      .int()
      .min(1)
      .max(MAX_SHARDS)
      .default(DEFAULT_SHARDS)
      .describe(
        `NUMBER: Shards for each table, ${DEFAULT_SHARDS} unless given: at least as many as there will be workers`,
      ),
  },
  async run(options) {
    const { tables, shards, workers } = await withDatabase({ create: false }, async (db) => {
      await requireCitus(db);
      await migrate(db);
      return distribute(db, options.shards);
    });
    const layout = `${counted(shards, "shard")} each, in a cluster of ${counted(workers, "worker")}`;
    say(tables.length > 0 ? `Sharded ${counted(tables.length, "table")}: ${layout}` : `Already sharded: ${layout}`);
  },
});

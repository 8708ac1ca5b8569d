// How a command reaches the database, whether or not a Portrait is serving from it.

import { insertAuditEntries } from "@/lib/db/audit";
import { type Database, openDatabase } from "@/lib/db/database";
import { distributeNewTables } from "@/lib/db/distribute";
import { hasCluster, startEmbeddedPostgres, urlOfRunningPostgres } from "@/lib/db/embedded";
import { migrate } from "@/lib/db/migrate";
import { checkDatabase } from "@/lib/db/reachable";
import type { AuditNote } from "@/lib/model/audit";
import { openPortrait, type Portrait } from "@/lib/services/portrait";
import { type Config, readConfig } from "../config";
import { openLog } from "../log";
import { loadPlugins } from "../plugins";
import { Teardown } from "../teardown";

/** The author of what commands change. */
export const COMMAND_LINE = "Command line";

export const audit = (portrait: Pick<Portrait, "db">, note: AuditNote) =>
  insertAuditEntries(portrait.db, [{ ...note, actor: COMMAND_LINE }], new Date());

interface Opening {
  /** Whether an embedded database is made where there is none. One that only reads would hide a wrong folder. */
  create: boolean;
}

async function reachDatabase({ databaseUrl, dataDir }: Config, { create }: Opening, teardown: Teardown) {
  if (databaseUrl) return checkDatabase(databaseUrl).then(() => databaseUrl);
  if (!create && !hasCluster(dataDir)) {
    throw new Error(`There is no database in ${dataDir}. Set PORTRAIT_DATA_DIR or DATABASE_URL as Portrait has it.`);
  }
  const running = await urlOfRunningPostgres(dataDir);
  if (running) return running;
  const postgres = await startEmbeddedPostgres({ dataDir });
  teardown.add(postgres.stop);
  return postgres.url;
}

/** The database as it is, with no migration applied. */
export async function withDatabase<T>(opening: Opening, work: (db: Database, config: Config) => Promise<T>) {
  const config = readConfig(process.env);
  const teardown = new Teardown();
  try {
    // A broken connection fails the query that needs it, which is report enough.
    const db = openDatabase(await reachDatabase(config, opening, teardown), () => {});
    teardown.add(() => db.close());
    return await work(db, config);
  } finally {
    await teardown.run();
  }
}

/** A whole Portrait that serves nothing and runs no jobs. */
export const withPortrait = <T>(opening: Opening, work: (portrait: Portrait) => Promise<T>) =>
  withDatabase(opening, async (db, config) => {
    const plugins = await loadPlugins(config.plugins);
    await migrate(db);
    await distributeNewTables(db);
    const log = openLog(config.logLevel, process.stderr);
    const portrait = await openPortrait({ db, log, clock: Date, settings: config.settings, plugins });
    return work(portrait).finally(() => portrait.close());
  });

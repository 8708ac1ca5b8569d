import type { Logger } from "pino";
import type { Database } from "@/lib/db/database";
import { installRoutines } from "@/lib/db/routines";
import { openSignals, type Signals } from "@/lib/db/signals";
import type { Settings } from "./settings";

export interface Clock {
  /** Epoch milliseconds. */
  now(): number;
}

export interface Resources {
  db: Database;
  clock: Clock;
  log: Logger;
  settings: Settings;
}

/** The one runtime of a process. Every use case is a function that takes it as its first argument. */
export interface Portrait extends Resources {
  signals: Signals;
  /** Finishes the writes under way. The database is closed by whoever opened it. */
  close(): Promise<void>;
}

/** Expects a migrated database. Background jobs are started apart, so that tests can run them by hand. */
export async function openPortrait(resources: Resources): Promise<Portrait> {
  const { db, log } = resources;
  await installRoutines(db);
  const signals = await openSignals(db, (error) =>
    log.warn({ err: error }, "Lost the connection that carries signals"),
  );
  return { ...resources, signals, close: () => signals.close() };
}

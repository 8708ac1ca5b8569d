import type { Logger } from "pino";
import type { Database } from "@/lib/db/database";
import type { Plugin } from "@/lib/engine/plugin";
import type { Settings } from "./settings";

export interface Clock {
  /** Epoch milliseconds. */
  now(): number;
}

/** What a Portrait is opened on. */
export interface Resources {
  db: Database;
  clock: Clock;
  log: Logger;
  settings: Settings;
  plugins?: Plugin[];
}

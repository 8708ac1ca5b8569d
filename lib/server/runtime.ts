import type { Logger } from "pino";
import { openDatabase } from "@/lib/db/database";
import { distributeNewTables } from "@/lib/db/distribute";
import { migrate } from "@/lib/db/migrate";
import { type App, createApp } from "@/lib/http/app";
import { isVisitorPath } from "@/lib/http/visitor";
import { createFirstAdministrator, setupToken } from "@/lib/services/accounts/users";
import { startJobs } from "@/lib/services/jobs/all";
import { openPortrait } from "@/lib/services/portrait";
import type { Activity, Area } from "@/lib/services/system/activity";
import type { Config } from "./config";
import { loadPlugins } from "./plugins";
import { openInSteps } from "./teardown";

/** Everything behind the API: database connections, definitions and jobs. */
export interface Runtime {
  /** All but `pages` are the API's. */
  areaOf(path: string): Area;
  fetch: App["fetch"];
  /** Hears of every request that has ended, a page's too. */
  answered: Activity["answered"];
  /** Present until the first account is made. */
  setupToken?: string;
  close(): Promise<void>;
}

function areaOf(path: string): Area {
  if (isVisitorPath(path)) return "tracking";
  if (/^\/cxs(\/|$)/.test(path)) return "cxs";
  return /^\/api(\/|$)/.test(path) ? "api" : "pages";
}

export function openRuntime(config: Config, databaseUrl: string, log: Logger): Promise<Runtime> {
  return openInSteps(async (teardown) => {
    const plugins = await loadPlugins(config.plugins);
    const db = openDatabase(databaseUrl, (error) => log.warn(`Lost a database connection: ${error.message}`));
    teardown.add(() => db.close());
    await migrate(db);
    await distributeNewTables(db);

    const portrait = await openPortrait({ db, log, clock: Date, settings: config.settings, plugins });
    teardown.add(() => portrait.close());
    if (config.firstAdministrator) await createFirstAdministrator(portrait, config.firstAdministrator);
    teardown.add(startJobs(portrait));

    return {
      areaOf,
      fetch: createApp(portrait).fetch,
      answered: portrait.activity.answered.bind(portrait.activity),
      setupToken: await setupToken(portrait),
    };
  });
}

import { createDatabase } from "@/test/postgres";
import { spawnPortrait } from "@/test/server";

export const ADMIN = { username: "admin", password: "a password for tests" };
export const PEER_KEY = "peer-key-for-tests";

/** The production build on an empty database of its own. */
export async function startServer({ firstRun = false, env = {} }) {
  const database = await createDatabase();
  const portrait = spawnPortrait({
    DATABASE_URL: database.url,
    PORTRAIT_PEER_KEY: PEER_KEY,
    ...(!firstRun && { PORTRAIT_ADMIN_PASSWORD: ADMIN.password }),
    ...env,
  });
  return {
    url: await portrait.ready(),
    databaseUrl: database.url,
    /** The link that a first run prints. */
    setupLink: firstRun ? await portrait.printed(/administrator at (\S+)/) : "",
    output: portrait.output,
    async stop() {
      await portrait.stop("SIGKILL");
      await database.drop();
    },
  };
}

export type Server = Awaited<ReturnType<typeof startServer>>;

import { getRequestListener } from "@hono/node-server";
import type { Logger } from "pino";
import { startEmbeddedPostgres } from "@/lib/db/embedded";
import { checkDatabase } from "@/lib/db/reachable";
import type { Config } from "./config";
import { listen } from "./listener";
import { announcer } from "./log";
import { openPages } from "./pages";
import { openRuntime } from "./runtime";
import { openInSteps, type Teardown } from "./teardown";

export interface ServerOptions {
  /** Compiles pages on demand. */
  dev?: boolean;
  openRuntime?: typeof openRuntime;
}

/** As nginx counts a request whose caller hung up before the answer. */
const CALLER_LEFT = 499;

async function provideDatabase(config: Config, log: Logger, teardown: Teardown): Promise<string> {
  const { databaseUrl, dataDir } = config;
  const announce = announcer(config, log);
  if (databaseUrl) {
    announce("Connecting to the database");
    await checkDatabase(databaseUrl);
    return databaseUrl;
  }
  announce(`Starting the embedded database in ${dataDir}`);
  const postgres = await startEmbeddedPostgres({ dataDir, onTrouble: (message) => log.warn(message) });
  teardown.add(postgres.stop);
  return postgres.url;
}

/** One process and one port for the API and the pages. */
export function startServer(config: Config, log: Logger, options: ServerOptions) {
  return openInSteps(async (teardown) => {
    const listener = await listen(config);
    teardown.add(listener.drain);

    const databaseUrl = await provideDatabase(config, log, teardown);
    const runtime = await (options.openRuntime ?? openRuntime)(config, databaseUrl, log);
    teardown.add(runtime.close);
    globalThis.portraitRuntime = runtime;

    const pages = await openPages(runtime, listener.server, options.dev ?? false);
    teardown.add(pages.close);

    // Past Next, a request costs a tenth as much, keeps its exact address and has its socket, which tells who is calling.
    const serveApi = getRequestListener(runtime.fetch);
    listener.handleWith((request, response) => {
      const [path = ""] = request.url?.split("?", 1) ?? [];
      const area = runtime.areaOf(path);
      const start = performance.now();
      response.on("close", () => {
        const status = response.headersSent ? response.statusCode : CALLER_LEFT;
        const tookMs = performance.now() - start;
        runtime.answered(area, status, tookMs);
        log.debug({ method: request.method, path, status, tookMs: Math.round(tookMs) }, "Answered a request");
      });
      (area === "pages" ? pages.serve : serveApi)(request, response).catch((error) => {
        log.error({ err: error }, "A request failed");
        response.destroy();
      });
    });
    // Added again to run first: requests under way still need all of the above.
    teardown.add(listener.drain);
    return { url: listener.url, setupToken: runtime.setupToken };
  });
}

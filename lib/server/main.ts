import { existsSync } from "node:fs";
import { pino } from "pino";
import { messageOf } from "@/lib/model/errors";
import { readConfig } from "./config";
import { type ServerOptions, startServer } from "./server";

const PARENT_CHECK_MS = 500;
const STOP_LIMIT_MS = 30_000;

function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    // They stay installed, because Ctrl+C arrives twice: from the terminal, and passed on by npm.
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => resolve());

    // npm cannot pass a kill -9 on, and a server left behind would keep the port from the next start.
    if (!["start", "dev", "npx"].includes(process.env.npm_lifecycle_event ?? "")) return;
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && resolve(), PARENT_CHECK_MS).unref();
  });
}

function fail(problem: unknown): never {
  console.error(process.env.PORTRAIT_LOG_LEVEL === "debug" ? problem : messageOf(problem).replace(/\s+/g, " ").trim());
  process.exit(1);
}

async function serveUntilStopped(options: ServerOptions): Promise<void> {
  if (existsSync(".env")) process.loadEnvFile();
  const config = readConfig(process.env);
  const log = pino({ level: config.logLevel });
  const stop = stopRequested().then(() => {
    console.log("Stopping");
    setTimeout(() => fail("Portrait did not stop in time and was cut off"), STOP_LIMIT_MS);
  });
  // A terminal that has closed must not cut the shutdown short.
  process.stdout.on("error", () => {});

  const { url, setupToken, close } = await startServer(config, log, options);
  console.log(`Portrait is ready at ${url}`);
  if (setupToken) console.log(`Create the first administrator at ${url}/setup?token=${setupToken}`);

  await stop;
  await close();
}

/** Runs Portrait, and ends the process when it stops or cannot start. */
export async function main(options: ServerOptions = {}): Promise<never> {
  await serveUntilStopped(options).catch(fail);
  process.exit(0);
}

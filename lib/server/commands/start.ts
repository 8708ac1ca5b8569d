import { readConfig } from "../config";
import { announcer, openLog } from "../log";
import { type ServerOptions, startServer } from "../server";
import { defineCommand } from "./command";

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

function cutOff(): never {
  console.error("Portrait did not stop in time and was cut off");
  process.exit(1);
}

async function serveUntilStopped(options: ServerOptions): Promise<void> {
  const config = readConfig(process.env);
  const log = openLog(config.logLevel);
  const announce = announcer(config, log);
  const stop = stopRequested().then(() => {
    announce("Stopping");
    setTimeout(cutOff, STOP_LIMIT_MS);
  });
  // A terminal that has closed must not cut the shutdown short.
  process.stdout.on("error", () => {});

  const { url, setupToken, close } = await startServer(config, log, options);
  announce(`Portrait is ready at ${url}`);
  if (setupToken) announce(`Create the first administrator at ${url}/setup?token=${setupToken}`);

  await stop;
  await close();
}

export const start = (options: ServerOptions) =>
  defineCommand({
    name: "start",
    summary: "Serve the app and the API. This is also what no command does",
    details: "It listens on HOST and PORT, 127.0.0.1 and 8181 unless they are set. SIGTERM or Ctrl+C stops it.",
    fields: {},
    run: () => serveUntilStopped(options),
  });

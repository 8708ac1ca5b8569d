import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const ROOT = path.dirname(import.meta.dirname);
export const ADMIN = { user: "admin", password: "only-for-the-benchmark" };

export interface Server {
  url: string;
  pid: number;
  stop(): Promise<void>;
}

async function start(args: string[], settings: Record<string, string>): Promise<Server> {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PORTRAIT_|HOST$)/.test(name));
  const child = spawn(process.execPath, args, {
    // Away from the project's .env file.
    cwd: import.meta.dirname,
    env: { ...Object.fromEntries(inherited), NODE_ENV: "production", PORT: "0", ...settings },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on("line", (line) => {
      const address = line.match(/ready at (\S+)/)?.[1];
      if (address) resolve(address);
      else if (line.startsWith("{")) console.error(line);
    });
    exited.then(() => reject(new Error("A server ended before it was ready")));
  });
  return {
    url,
    pid: child.pid ?? 0,
    async stop() {
      child.kill();
      await exited;
    },
  };
}

/** The production build, as `npm start` runs it. */
export async function startPortrait(databaseUrl: string): Promise<Server> {
  const main = JSON.stringify(pathToFileURL(path.join(ROOT, "dist/main.js")));
  const server = await start(["-e", `import(${main}).then((server) => server.main())`], {
    DATABASE_URL: databaseUrl,
    PORTRAIT_ADMIN_USER: ADMIN.user,
    PORTRAIT_ADMIN_PASSWORD: ADMIN.password,
    PORTRAIT_LOG_LEVEL: "warn",
    // The visitor with the long history sends faster than any browser.
    PORTRAIT_VISITOR_RATE_LIMIT: "0",
  });
  // Serving a page switches on Node's async hooks, which slow every promise from then on.
  await (await fetch(`${server.url}/sign-in`)).text();
  return server;
}

export const startBaseline = (kind: "empty" | "transactionEach" | "sharedCommits", databaseUrl: string) =>
  start(["--import", "tsx", "baselines/server.ts", kind], { DATABASE_URL: databaseUrl });

// These read Linux's /proc.

/** The most memory that the process has held at once, in megabytes. */
export const peakMemoryOf = ({ pid }: Server) =>
  Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmHWM:\s+(\d+)/)?.[1]) / 1024;

export function cpuSecondsOf({ pid }: Server): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { readFile, rm } from "node:fs/promises";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { type Cluster, command } from "./cluster";
import { folderIdentity } from "./folder-lock.js";

/** One run of PostgreSQL's main process. */
export interface Postmaster {
  exited: Promise<void>;
  stop(): Promise<void>;
}

export type PostgresSettings = Record<string, string | number>;

const POLL_MS = 25;
const WINDOWS = process.platform === "win32";

const pidFile = (cluster: Pick<Cluster, "folder">) => path.join(cluster.folder, "postmaster.pid");
const readOrEmpty = (file: string) => readFile(file, "utf8").catch(() => "");

export async function readPidFile(cluster: Pick<Cluster, "folder">) {
  const lines = (await readOrEmpty(pidFile(cluster))).split("\n");
  return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === "ready" };
}

async function commandLineOf(pid: number): Promise<string> {
  if (process.platform === "linux") return readOrEmpty(`/proc/${pid}/cmdline`);
  const query = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CommandLine`;
  const listing = WINDOWS
    ? spawnSync("powershell", ["-Command", query])
    : spawnSync("ps", ["-ww", "-o", "args=", "-p", String(pid)]);
  return String(listing.stdout);
}

/** Asks for PostgreSQL's fast shutdown. pg_ctl knows how to on every platform. */
const askToStop = (cluster: Cluster) => spawnSync(...command(cluster, "pg_ctl", ["stop", "--mode=fast", "--no-wait"]));

/** Ends a PostgreSQL that a killed Portrait left running. The pid may be another program's by now, hence the name. */
async function clearLeftover(cluster: Cluster, name: string): Promise<void> {
  const { pid } = await readPidFile(cluster);
  const isRunning = async () => pid > 0 && (await commandLineOf(pid)).includes(name);
  if (await isRunning()) askToStop(cluster);
  while (await isRunning()) await sleep(POLL_MS);
  await rm(pidFile(cluster), { force: true });
}

/** A shell waits on a pipe from this process, and stops PostgreSQL when it closes: that is, also after a kill -9. */
function stopWhenOrphaned(postgres: ChildProcess): void {
  if (WINDOWS) return;
  const watcher = spawn("/bin/sh", ["-c", `read line; kill -INT ${postgres.pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  postgres.once("exit", () => watcher.kill("SIGKILL"));
}

/** Resolves once it accepts connections. The caller must hold the lock on the data folder. */
export async function startPostmaster(
  cluster: Cluster,
  settings: PostgresSettings,
  onLog: (line: string) => void,
): Promise<Postmaster> {
  const name = await folderIdentity(cluster.folder);
  await clearLeftover(cluster, name);

  const flags = Object.entries({ ...settings, cluster_name: name }).flatMap((entry) => ["-c", entry.join("=")]);
  const [program, args, options] = command(cluster, "postgres", flags);
  // In its own process group a Ctrl+C does not reach it, so it outlasts the requests that are being finished.
  const child = spawn(program, args, { ...options, detached: !WINDOWS, stdio: ["ignore", "ignore", "pipe"] });
  child.once("spawn", () => stopWhenOrphaned(child));

  let complaint = "it gave no reason";
  let running = true;
  createInterface(child.stderr).on("line", (line) => {
    complaint = line.match(/(?:FATAL|PANIC|error):?\s+(.*)/)?.[1] ?? complaint;
    onLog(line);
  });
  const exited = new Promise<void>((resolve) => {
    child.once("error", (error) => {
      complaint = error.message;
    });
    child.once("close", () => {
      running = false;
      resolve();
    });
  });

  while (!(await readPidFile(cluster)).ready) {
    if (!running) throw new Error(`The embedded database did not start: ${complaint}`);
    await sleep(POLL_MS);
  }
  return {
    exited,
    async stop() {
      if (running) askToStop(cluster);
      await exited;
    },
  };
}

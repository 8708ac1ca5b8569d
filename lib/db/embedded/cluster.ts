import { execFile, type SpawnOptions } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { findBinaries } from "./binaries";
import { canReach, handOver, type SystemUser, unprivilegedUser } from "./system-user";

export const DATABASE_USER = "portrait";
const DRAFT_START = "postgres-unfinished-";

/** PostgreSQL's files, and how to run its programs on them. */
export interface Cluster {
  folder: string;
  binaries: string;
  user: SystemUser | undefined;
}

/** What to give `spawn` to run one of PostgreSQL's programs on a cluster. */
export function command({ folder, binaries, user }: Cluster, program: string, args: string[]) {
  // A child enters its working directory while it is still root. Through /proc it then reaches that folder without
  // passing the ones above, which may be closed to it.
  const data = !user || canReach(user, folder) ? folder : "/proc/self/cwd";
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PG|PORTRAIT_)/.test(name));
  const env = { ...Object.fromEntries(inherited), NODE_ENV: process.env.NODE_ENV, LC_ALL: "C" };
  const options = { ...user, cwd: folder, env } satisfies SpawnOptions;
  return [path.join(binaries, program), ["-D", data, ...args], options] as const;
}

/** Builds the cluster under another name first, so that a start cut short leaves no half-made database. */
async function initialise(cluster: Cluster, password: string, durable: boolean): Promise<void> {
  const dataDir = path.dirname(cluster.folder);
  for (const name of (await readdir(dataDir)).filter((entry) => entry.startsWith(DRAFT_START))) {
    await rm(path.join(dataDir, name), { recursive: true, maxRetries: 10 });
  }
  // A new name each time, since the initdb of a killed start may still be running.
  const draft = await mkdtemp(path.join(dataDir, DRAFT_START));
  await handOver(draft, cluster.user);

  const scratch = await mkdtemp(path.join(cluster.user ? "/tmp" : tmpdir(), "portrait-"));
  try {
    const handedPassword = path.join(scratch, "password");
    await writeFile(handedPassword, password);
    await handOver(scratch, cluster.user);
    await promisify(execFile)(
      ...command({ ...cluster, folder: draft }, "initdb", [
        `--username=${DATABASE_USER}`,
        `--pwfile=${handedPassword}`,
        "--auth=scram-sha-256",
        "--encoding=UTF8",
        "--locale=C",
        "--locale-provider=builtin",
        "--builtin-locale=C.UTF-8",
        ...(durable ? [] : ["--no-sync"]),
      ]),
    ).catch((cause) => {
      throw new Error(`The embedded database could not be created: ${cause.stderr || cause.message}`, { cause });
    });
  } finally {
    await rm(scratch, { recursive: true });
  }
  await rename(draft, cluster.folder);
}

export const clusterFolder = (dataDir: string) => path.join(dataDir, "postgres");
export const hasCluster = (dataDir: string) => existsSync(clusterFolder(dataDir));

const passwordFile = (dataDir: string) => path.join(dataDir, "postgres-password");
export const readPassword = async (dataDir: string) => (await readFile(passwordFile(dataDir), "utf8")).trim();

/** The cluster in `dataDir` and its password, both made on first use. */
export async function openCluster(dataDir: string, durable: boolean): Promise<Cluster & { password: string }> {
  const user = unprivilegedUser();
  if (user && process.platform !== "linux") {
    throw new Error(
      "Root can run the embedded database only on Linux. Start Portrait as another user, or set DATABASE_URL.",
    );
  }
  const cluster = { folder: clusterFolder(dataDir), binaries: await findBinaries(user), user };
  if (!hasCluster(dataDir)) {
    const password = randomBytes(24).toString("hex");
    await writeFile(passwordFile(dataDir), password, { mode: 0o600, flush: true });
    await initialise(cluster, password, durable);
  }
  await handOver(cluster.folder, user);
  return { ...cluster, password: await readPassword(dataDir) };
}

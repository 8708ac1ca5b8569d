import { once } from "node:events";
import { access, constants, mkdir } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { availableParallelism, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@/lib/model/errors";
import { clusterFolder, DATABASE_USER, hasCluster, openCluster, readPassword } from "./cluster";
import { tryLockFolder } from "./folder-lock.js";
import { type PostgresSettings, type Postmaster, readPidFile, startPostmaster } from "./postmaster";

export { hasCluster };

export interface EmbeddedOptions {
  dataDir: string;
  /** False gives up safety against power cuts for speed, which suits tests. */
  durable?: boolean;
  /** Hears of a crash and of each failed try to start again. */
  onTrouble?: (message: string) => void;
}

export interface EmbeddedPostgres {
  url: string;
  stop(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const RETRY_MS = 500;
const FIRST_START_TRIES = 6;

const urlOf = (password: string, port: number) =>
  `postgresql://${DATABASE_USER}:${password}@${LOOPBACK}:${port}/postgres`;

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, LOOPBACK), "listening");
  // A listening TCP server always has a port.
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

function settingsFor(port: number, durable: boolean): PostgresSettings {
  const memoryMb = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 2 ** 20;
  const common = {
    port,
    listen_addresses: LOOPBACK,
    unix_socket_directories: "",
    // A container's /dev/shm is too small for parallel queries.
    ...(process.platform === "linux" && { dynamic_shared_memory_type: "sysv" }),
    random_page_cost: 1.1,
    work_mem: "32MB",
    // Each worker tallies a condition's history for itself, so more of them than spare cores only repeat that work.
    max_parallel_workers_per_gather: Math.min(Math.max(availableParallelism() - 1, 1), 4),
    max_wal_size: "4GB",
  };
  if (!durable) return { ...common, fsync: "off", full_page_writes: "off", max_connections: 300 };
  return {
    ...common,
    shared_buffers: `${Math.round(Math.min(Math.max(memoryMb / 8, 128), 4096))}MB`,
    maintenance_work_mem: "256MB",
  };
}

/** Starts the PostgreSQL that comes with Portrait, on loopback, and starts it again whenever it dies. */
export async function startEmbeddedPostgres(options: EmbeddedOptions): Promise<EmbeddedPostgres> {
  const { dataDir, durable = true, onTrouble = () => {} } = options;
  await mkdir(dataDir, { recursive: true, mode: 0o700 })
    .then(() => access(dataDir, constants.W_OK))
    .catch((error) => {
      throw new Error(
        `The data folder ${dataDir} cannot be written (${error.code}). Set PORTRAIT_DATA_DIR to another.`,
      );
    });
  const unlock = await tryLockFolder(dataDir);
  if (!unlock)
    throw new Error(`Another Portrait is using ${dataDir}. Stop it, or set PORTRAIT_DATA_DIR to another folder.`);
  try {
    const cluster = await openCluster(dataDir, durable);
    const start = (port: number) =>
      startPostmaster(cluster, settingsFor(port, durable), (line) => {
        if (/PANIC|terminated by signal/.test(line)) onTrouble(line);
      });
    const { port, postmaster } = await startOnFreePort(start);
    const stop = keepRunning(postmaster, () => start(port), onTrouble);
    return {
      url: urlOf(cluster.password, port),
      stop: () => stop().finally(unlock),
    };
  } catch (error) {
    await unlock();
    throw error;
  }
}

/** The address of the database in `dataDir`, if another process is running it. */
export async function urlOfRunningPostgres(dataDir: string): Promise<string | undefined> {
  if (!hasCluster(dataDir)) return undefined;
  const unlock = await tryLockFolder(dataDir);
  if (unlock) return unlock().then(() => undefined);
  const password = await readPassword(dataDir);
  const { port, ready } = await readPidFile({ folder: clusterFolder(dataDir) });
  if (!ready) throw new Error(`The database in ${dataDir} is starting or stopping. Try again in a moment.`);
  return urlOf(password, port);
}

/** Tries again, since the port can be taken before PostgreSQL binds it, and a killed server's children need time to end. */
async function startOnFreePort(start: (port: number) => Promise<Postmaster>) {
  for (let tries = 1; ; tries++) {
    const port = await freePort();
    try {
      return { port, postmaster: await start(port) };
    } catch (error) {
      if (tries === FIRST_START_TRIES) throw error;
      await sleep(RETRY_MS);
    }
  }
}

/** Returns the function that stops it for good. */
function keepRunning(first: Postmaster, start: () => Promise<Postmaster>, onTrouble: (message: string) => void) {
  const stopping = new AbortController();
  const stopped = once(stopping.signal, "abort");

  async function supervise(): Promise<void> {
    let current: Postmaster | undefined = first;
    for (;;) {
      await Promise.race([current?.exited ?? sleep(RETRY_MS), stopped]);
      if (stopping.signal.aborted) return current?.stop();
      if (current) onTrouble("The embedded database stopped and is being started again");
      current = await start().catch((error) => void onTrouble(messageOf(error)));
    }
  }

  const supervising = supervise();
  return () => {
    stopping.abort();
    return supervising;
  };
}

import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import type { Sql } from "sql-template-tag";
import { messageOf, UnavailableError } from "@/lib/model/errors";
import { PrismaClient } from "./generated/client";
import { preparedName } from "./prepared";

/** Something that runs SQL: a pool, or one connection inside a transaction. */
export interface Queryable {
  query<Row = unknown>(statement: Sql): Promise<Row[]>;
  /** For the few queries whose fastest form on one server is refused on shards. */
  hasCitus(): Promise<boolean>;
}

export interface Transaction extends Queryable {
  client: pg.PoolClient;
}

export interface Connections extends Queryable {
  pool: pg.Pool;
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** Lends one connection, with no transaction. */
  onOne<T>(work: (db: Queryable) => Promise<T>): Promise<T>;
}

export interface Database extends Connections {
  url: string;
  prisma: PrismaClient;
  /**
   * Connections kept for the write path, so that heavy reports cannot starve tracking. They prepare their statements,
   * and send one without waiting for the answer to the last.
   */
  tracking: Connections;
  /** Behind `bounded`. */
  reports: pg.Pool;
  /** For cursors, each of which lasts as long as its download. One that finds none free waits its turn. */
  downloads: pg.Pool;
  /** For reads that a person waits on: they stop in the database when `signal` aborts or the time is up. */
  bounded(limits?: { signal?: AbortSignal; timeoutMs?: number }): Queryable;
  close(): Promise<void>;
}

export const QUERY_TIMEOUT_MS = 30_000;
const QUERY_CANCELED = "57014";

const SESSION_OPTIONS = [
  // JIT compilation of a large condition costs more than it saves.
  "-c jit=off -c TimeZone=UTC -c extra_float_digits=1",
  // The locks of a machine that has vanished are freed within a minute, and not after the system's two hours.
  "-c tcp_keepalives_idle=20 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=4 -c tcp_user_timeout=40000",
].join(" ");

/** Notices a server that has vanished, while waiting for it. */
export const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 20_000 };

const TRACKING_POOL: pg.PoolConfig = {
  max: 6,
  pipeline: true,
  // A connection that has gone silent would hold up everyone behind it in the queue.
  query_timeout: QUERY_TIMEOUT_MS,
  // A plan that was made while a table was small must still suit it when it has grown.
  options: `${SESSION_OPTIONS} -c enable_seqscan=off -c max_parallel_workers_per_gather=0`,
};

const types = new pg.TypeOverrides();
// Counts and durations stay far below 2^53.
types.setTypeParser(pg.types.builtins.INT8, Number);

/** When Citus copies rows to a worker, it passes on the text of the worker's error and not its code. */
const STATES_BY_TEXT = Object.entries({ "unique constraint": "23505", "lock timeout": "55P03", deadlock: "40P01" });
const [INTERNAL_ERROR, DATA_EXCEPTION] = ["XX000", "22000"];

/** The SQLSTATE of a database error. */
export function sqlState(error: unknown): string | undefined {
  if (!(error instanceof pg.DatabaseError)) return undefined;
  if (error.routine !== "ReportCopyError" || error.code !== INTERNAL_ERROR) return error.code;
  return STATES_BY_TEXT.find(([text]) => error.message.includes(text))?.[1] ?? DATA_EXCEPTION;
}

/** Citus is set up before Portrait starts, so a pool asks only once. */
const citusByPool = new WeakMap<pg.Pool, boolean>();

function queryableOn(pool: pg.Pool, runner: pg.Pool | pg.PoolClient = pool): Queryable {
  const nameOf = pool.options.pipeline ? preparedName : () => undefined;
  return {
    query: async ({ text, values }) => (await runner.query({ name: nameOf(text), text, values, types })).rows,
    async hasCitus() {
      const found =
        citusByPool.get(pool) ??
        (await runner.query("SELECT FROM pg_extension WHERE extname = 'citus'")).rowCount === 1;
      citusByPool.set(pool, found);
      return found;
    },
  };
}

function createPool(url: string, config: pg.PoolConfig, onError: (error: Error) => void): pg.Pool {
  const common = { connectionString: url, options: SESSION_OPTIONS, connectionTimeoutMillis: 30_000, ...KEEP_ALIVE };
  const pool = new pg.Pool({ ...common, ...config });
  pool.on("error", onError);
  // A connection that breaks while lent out fails its query; without a listener it would also end the process.
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}

function connectionsOf(pool: pg.Pool): Connections {
  return {
    pool,
    ...queryableOn(pool),
    async onOne(work) {
      const client = await pool.connect();
      const result = await work(queryableOn(pool, client)).catch((error) => {
        client.release(sqlState(error) === undefined);
        throw error;
      });
      client.release();
      return result;
    },
    async transaction(work) {
      const client = await pool.connect();
      let broken = false;
      try {
        await client.query("BEGIN");
        const result = await work({ client, ...queryableOn(pool, client) });
        await client.query("COMMIT");
        return result;
      } catch (error) {
        await client.query("ROLLBACK").catch(() => {
          broken = true;
        });
        throw error;
      } finally {
        client.release(broken);
      }
    },
  };
}

function explainFullPool(error: unknown): never {
  // The pool's error has no code.
  if (messageOf(error) !== "timeout exceeded when trying to connect") throw error;
  throw new UnavailableError("Too many reports are running just now");
}

export function openDatabase(url: string, onError: (error: Error) => void): Database {
  const general = connectionsOf(createPool(url, { max: 12 }, onError));
  const tracking = connectionsOf(createPool(url, TRACKING_POOL, onError));
  const reports = connectionsOf(createPool(url, { max: 6 }, onError));
  const downloads = createPool(url, { max: 4, connectionTimeoutMillis: 0 }, onError);
  const prisma = new PrismaClient({ adapter: new PrismaPg(general.pool) });

  async function queryBounded<Row>(statement: Sql, timeoutMs: number, signal?: AbortSignal): Promise<Row[]> {
    return reports.transaction(async ({ client, query }) => {
      const { rows } = await client.query("SELECT pg_backend_pid() AS pid, set_config('statement_timeout', $1, true)", [
        String(timeoutMs),
      ]);
      signal?.throwIfAborted();
      let cancelling: Promise<unknown> | undefined;
      const cancel = () => {
        cancelling = general.pool.query("SELECT pg_cancel_backend($1::int)", [rows[0].pid]).catch(onError);
      };
      signal?.addEventListener("abort", cancel);
      try {
        return await query<Row>(statement);
      } catch (error) {
        if (sqlState(error) !== QUERY_CANCELED) throw error;
        signal?.throwIfAborted();
        throw new UnavailableError(`The query was stopped after ${timeoutMs / 1000} seconds`);
      } finally {
        signal?.removeEventListener("abort", cancel);
        // Waiting keeps a late cancellation from hitting the connection's next user.
        await cancelling;
      }
    });
  }

  return {
    ...general,
    url,
    prisma,
    tracking,
    reports: reports.pool,
    downloads,
    bounded: ({ signal, timeoutMs = QUERY_TIMEOUT_MS } = {}) => ({
      query: <Row>(statement: Sql) => queryBounded<Row>(statement, timeoutMs, signal).catch(explainFullPool),
      hasCitus: general.hasCitus,
    }),
    async close() {
      await prisma.$disconnect();
      await Promise.all([general.pool, tracking.pool, reports.pool, downloads].map((pool) => pool.end()));
    },
  };
}

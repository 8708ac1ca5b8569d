import { EventEmitter } from "node:events";
import pg from "pg";
import sql from "sql-template-tag";
import { type Database, KEEP_ALIVE, type Queryable } from "./database";

/** Wake-up calls between the processes that share a database. They carry no data: the listener looks for itself. */
export interface Signals {
  send(topic: string): Promise<void>;
  /** Returns the function that stops listening. */
  on(topic: string, listener: () => void): () => void;
  close(): Promise<void>;
}

const CHANNEL = "portrait";
const RECONNECT_MS = 1000;
const CONNECT_TIMEOUT_MS = 30_000;

const APPLICATION_NAME = "portrait signals";

/** How many processes have the database open as a Portrait. */
export async function countListeners(db: Queryable): Promise<number> {
  const rows = await db.query(sql`
    SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = ${APPLICATION_NAME}`);
  return rows.length;
}

export async function openSignals(db: Database, onError: (error: Error) => void): Promise<Signals> {
  const listeners = new EventEmitter().setMaxListeners(0);
  let client: pg.Client;
  let retry: NodeJS.Timeout | undefined;
  let closed = false;

  async function connect(): Promise<void> {
    client = new pg.Client({ connectionString: db.url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS, ...KEEP_ALIVE });
    client.on("error", onError);
    client.on("notification", ({ payload }) => listeners.emit(payload ?? ""));
    client.once("end", () => {
      if (!closed) retry = setTimeout(() => connect().catch(onError), RECONNECT_MS).unref();
    });
    await client.connect();
    await client.query(`SET application_name = '${APPLICATION_NAME}'; LISTEN ${CHANNEL}`);
    // Anything may have been sent while there was no connection.
    for (const topic of listeners.eventNames()) listeners.emit(topic);
  }
  await connect();

  return {
    async send(topic) {
      await db.query(sql`SELECT pg_notify(${CHANNEL}, ${topic})`);
    },
    on(topic, listener) {
      listeners.on(topic, listener);
      return () => listeners.off(topic, listener);
    },
    async close() {
      closed = true;
      clearTimeout(retry);
      await client.end();
    },
  };
}

import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";
import { openDatabase } from "@/lib/db/database";
import { startEmbeddedPostgres } from "@/lib/db/embedded";
import { migrate } from "@/lib/db/migrate";

const MIGRATED = "migrated";

function urlOf(serverUrl: string, database: string) {
  const url = new URL(serverUrl);
  url.pathname = database;
  return url.href;
}

async function execute(url: string, statement: string) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** Starts the one PostgreSQL of a test run, with a migrated template, and names it in the workers' environment. */
export async function startTestPostgres() {
  const dataDir = await mkdtemp(path.join(tmpdir(), "portrait-test-"));
  const postgres = await startEmbeddedPostgres({ dataDir, durable: false });
  async function stop() {
    await postgres.stop();
    await rm(dataDir, { recursive: true });
  }

  await execute(postgres.url, `CREATE DATABASE ${MIGRATED}`);
  const db = openDatabase(urlOf(postgres.url, MIGRATED), () => {});
  await migrate(db)
    .finally(() => db.close())
    .catch(async (error) => {
      await stop();
      throw error;
    });
  process.env.PORTRAIT_TEST_POSTGRES = postgres.url;
  return stop;
}

/** A new database on the test run's PostgreSQL. */
export async function createDatabase({ migrated = true } = {}) {
  const server = process.env.PORTRAIT_TEST_POSTGRES;
  if (!server) throw new Error("The tests' PostgreSQL has not been started");
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await execute(server, `CREATE DATABASE ${name} TEMPLATE ${migrated ? MIGRATED : "template0"}`);
  return { url: urlOf(server, name), drop: () => execute(server, `DROP DATABASE ${name} WITH (FORCE)`) };
}

import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";
import { openDatabase } from "@/lib/db/database";
import { distribute } from "@/lib/db/distribute";
import { startEmbeddedPostgres } from "@/lib/db/embedded";
import { migrate } from "@/lib/db/migrate";
import { Teardown } from "@/lib/server/teardown";

/** Enough that each of two workers has several, and few enough that a database is quick to copy. */
const SHARDS = 4;

function urlOf(serverUrl: string, database: string) {
  const url = new URL(serverUrl);
  url.pathname = database;
  return url.href;
}

async function execute(url: string, statement: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(statement).finally(() => client.end())).rows;
}

/** The test run's server, followed by its workers if it is a Citus coordinator. */
function testServers(): string[] {
  if (!process.env.PORTRAIT_TEST_SERVERS) throw new Error("The tests' PostgreSQL has not been started");
  return JSON.parse(process.env.PORTRAIT_TEST_SERVERS);
}

export const isOnCitus = () => testServers().length > 1;

async function workersOf(url: string): Promise<string[]> {
  if ((await execute(url, "SELECT FROM pg_extension WHERE extname = 'citus'")).length === 0) return [];
  const nodes = await execute(url, "SELECT nodename, nodeport FROM pg_dist_node WHERE groupid <> 0");
  return nodes.map((node) => Object.assign(new URL(url), { hostname: node.nodename, port: node.nodeport }).href);
}

const onEachServer = (statement: string) => Promise.all(testServers().map((url) => execute(url, statement)));

/** Citus has a cluster for each database, which is a database of that name on every server. */
async function formCluster(name: string) {
  const [coordinator, ...workers] = testServers().map((url) => new URL(urlOf(url, name)));
  for (const node of [coordinator, ...workers]) await execute(node.href, "CREATE EXTENSION citus");
  const address = ({ hostname, port }) => `'${hostname}', ${port || 5432}`;
  await execute(coordinator.href, `SELECT citus_set_coordinator_host(${address(coordinator)})`);
  for (const worker of workers) await execute(coordinator.href, `SELECT citus_add_node(${address(worker)})`);
}

async function copyDatabase(template: string) {
  const name = `portrait_test_${randomUUID().replaceAll("-", "")}`;
  await onEachServer(`CREATE DATABASE ${name} TEMPLATE ${template}`);
  // A copy does not get its template's settings.
  const settings = await execute(
    testServers()[0],
    `SELECT unnest(setconfig) AS setting FROM pg_db_role_setting JOIN pg_database d ON d.oid = setdatabase
     WHERE datname = '${template}'`,
  );
  const changes = settings.map(({ setting }) => `ALTER DATABASE ${name} SET ${setting.replace(/=(.*)/, " = '$1'")}`);
  if (changes.length > 0) await onEachServer(changes.join(";"));
  return {
    name,
    url: urlOf(testServers()[0], name),
    async drop() {
      for (const url of testServers()) await execute(url, `DROP DATABASE ${name} WITH (FORCE)`);
    },
  };
}

/** A new database on the test run's server. On Citus a migrated one is distributed, and an empty one has its workers. */
export async function createDatabase({ migrated = true } = {}) {
  const database = await copyDatabase(migrated ? process.env.PORTRAIT_TEST_TEMPLATE : "template0");
  if (!migrated && isOnCitus()) await formCluster(database.name);
  return database;
}

async function fillTemplate({ name, url }) {
  const db = openDatabase(url, () => {});
  try {
    await migrate(db);
    if (isOnCitus()) await distribute(db, SHARDS);
  } finally {
    await db.close();
  }
  // Only a database without connections can be copied, and Citus keeps some of its own.
  await onEachServer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await onEachServer(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
}

/** Provides the one PostgreSQL of a test run, with a migrated template, and names them in the workers' environment. */
export async function startTestPostgres() {
  const teardown = new Teardown();
  try {
    let url = process.env.PORTRAIT_TEST_DATABASE_URL;
    if (!url) {
      const dataDir = await mkdtemp(path.join(tmpdir(), "portrait-test-"));
      teardown.add(() => rm(dataDir, { recursive: true }));
      const postgres = await startEmbeddedPostgres({ dataDir, durable: false });
      teardown.add(postgres.stop);
      url = postgres.url;
    }
    process.env.PORTRAIT_TEST_SERVERS = JSON.stringify([url, ...(await workersOf(url))]);
    const template = await createDatabase({ migrated: false });
    teardown.add(template.drop);
    await fillTemplate(template);
    process.env.PORTRAIT_TEST_TEMPLATE = template.name;
    return () => teardown.run();
  } catch (error) {
    await teardown.run();
    throw error;
  }
}

/** How many connections to a database wait for a lock, those on its workers included. */
export async function countWaitingForLocks(databaseUrl: string): Promise<number> {
  const name = new URL(databaseUrl).pathname.slice(1);
  const waiting = await onEachServer(
    `SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = '${name}'`,
  );
  return waiting.flat().length;
}

import pg from "pg";
import sql, { raw, type Sql } from "sql-template-tag";
import type { Connections, Queryable } from "./database";
import { raiseFence } from "./fence";
import { ROUTINES_LOCK } from "./locks";
import { createRoutines } from "./routines";

export const DEFAULT_SHARDS = 32;

/** They lead from another id to a person, so they are sharded by that id. */
const DIRECTORIES = [
  { name: "aliases", column: "id" },
  { name: "session_owners", column: "session_id" },
];

/** The options of Portrait's own connections do not reach the workers, so the database carries these. */
const DATABASE_SETTINGS = {
  // Otherwise a write to several shards locks them whole, and rebuilds and tracking take turns.
  "citus.all_modifications_commutative": "on",
  // Time limits that a transaction sets for itself must hold on the workers too.
  "citus.propagate_set_commands": "local",
  jit: "off",
  TimeZone: "UTC",
  extra_float_digits: "1",
};

export async function requireCitus(db: Queryable): Promise<void> {
  if (!(await db.hasCitus())) {
    throw new Error("This database does not have Citus. Run CREATE EXTENSION citus on it and on each worker.");
  }
}

export async function shardedTables(db: Queryable): Promise<string[]> {
  if (!(await db.hasCitus())) return [];
  const rows = await db.query<{ name: string }>(
    sql`SELECT logicalrelid::text AS name FROM pg_dist_partition WHERE partmethod = 'h' ORDER BY 1`,
  );
  return rows.map(({ name }) => name);
}

/** The bytes that a table's rows take, wherever they lie. */
export async function tableBytesSql(db: Queryable, table: string): Promise<Sql> {
  const sizeOf = (await shardedTables(db)).includes(table) ? "citus_relation_size" : "pg_relation_size";
  return sql`${raw(sizeOf)}(${table}::regclass)`;
}

/** From PostgreSQL's own catalog, so that a new one cannot be forgotten. */
const tablesKeyedByPerson = (db: Queryable) =>
  db.query<{ name: string; column: string }>(sql`
    SELECT c.oid::regclass::text AS name, a.attname AS column
    FROM pg_index i JOIN pg_class c ON c.oid = i.indrelid JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[0]
    WHERE i.indisprimary AND a.attname = 'profile_id'
      AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'profiles'::regclass)
    ORDER BY 1`);

async function shardTheRest(transaction: Queryable, shards = DEFAULT_SHARDS): Promise<string[]> {
  const done = await shardedTables(transaction);
  const alone = [{ name: "profiles", column: "id" }, ...DIRECTORIES].map((table) => ({
    ...table,
    placement: sql`colocate_with => 'none', shard_count => ${shards}::int`,
  }));
  const withProfiles = (await tablesKeyedByPerson(transaction)).map((table) => ({
    ...table,
    placement: sql`colocate_with => 'profiles'`,
  }));
  const pending = [...alone, ...withProfiles].filter(({ name }) => !done.includes(name));
  for (const { name, column, placement } of pending) {
    await transaction.query(sql`SELECT create_distributed_table(${name}::regclass, ${column}::text, ${placement})`);
    await transaction.query(sql`SELECT truncate_local_data_after_distributing_table(${name}::regclass)`);
  }
  return pending.map(({ name }) => name);
}

const takeTurn = (transaction: Queryable) => transaction.query(sql`SELECT pg_advisory_xact_lock(${ROUTINES_LOCK}, 0)`);

export interface Distribution {
  workers: number;
  /** For each table. */
  shards: number;
  /** Those that were not sharded before. */
  tables: string[];
}

/**
 * Shards the per-person tables of a migrated database, with the rows they hold, so that all of one person lies on one
 * worker. It is one transaction, during which writes to people wait.
 */
export async function distribute(db: Connections, shards = DEFAULT_SHARDS): Promise<Distribution> {
  await requireCitus(db);
  const workers = (
    await db.query(sql`SELECT FROM pg_dist_node WHERE isactive AND groupid <> 0 AND noderole = 'primary'`)
  ).length;
  return db.transaction(async (transaction) => {
    const { client, query } = transaction;
    await takeTurn(transaction);
    await raiseFence(transaction);
    // Functions and tables can share a transaction only if it uses one connection to each worker.
    await query(sql`SET LOCAL citus.multi_shard_modify_mode = 'sequential'`);
    const tables = await shardTheRest(transaction, shards);
    // Functions that are older than the cluster are on the coordinator alone.
    await createRoutines(transaction);
    for (const [name, value] of Object.entries(DATABASE_SETTINGS)) {
      await query(
        sql`ALTER DATABASE ${raw(pg.escapeIdentifier(client.database ?? ""))} SET ${raw(`${name} = '${value}'`)}`,
      );
    }
    const shardRows = await query(sql`SELECT FROM pg_dist_shard WHERE logicalrelid = 'profiles'::regclass`);
    return { workers, shards: shardRows.length, tables };
  });
}

/** After migrations: on a distributed database, shards the per-person tables that they added. */
export async function distributeNewTables(db: Connections): Promise<void> {
  if (!(await shardedTables(db)).includes("profiles")) return;
  await db.transaction(async (transaction) => {
    await takeTurn(transaction);
    await shardTheRest(transaction);
  });
}

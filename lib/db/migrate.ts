import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import sql from "sql-template-tag";
import { messageOf } from "@/lib/model/errors";
import type { Connections, Queryable, Transaction } from "./database";

export interface Migration {
  name: string;
  script: string;
}

const MIGRATION_LOCK = 0x706f_7274_7261;

// Prisma's own table, so that its command line sees the same history.
const CREATE_HISTORY = sql`
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

/** Searches upwards, because this module runs both from the sources and from the server's bundle. */
function findMigrations(from = import.meta.dirname): string {
  const folder = path.join(from, "prisma", "migrations");
  if (existsSync(folder)) return folder;
  if (path.dirname(from) === from) throw new Error("The folder prisma/migrations is missing");
  return findMigrations(path.dirname(from));
}

export async function readMigrations(): Promise<Migration[]> {
  const folder = findMigrations();
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  return Promise.all(
    names
      .sort()
      .map(async (name) => ({ name, script: await readFile(path.join(folder, name, "migration.sql"), "utf8") })),
  );
}

/** Those of `known` that the database has. One that has any other is from a newer version, and is refused. */
export async function appliedMigrations({ query }: Queryable, known: Migration[]): Promise<Migration[]> {
  const [table] = await query(sql`SELECT FROM pg_class WHERE oid = to_regclass('_prisma_migrations')`);
  if (!table) return [];
  const history = await query<{ name: string }>(sql`
    SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`);

  const unknown = history.find(({ name }) => !known.some((migration) => migration.name === name));
  if (unknown) {
    throw new Error(
      `The database is from a newer version of Portrait (it has the migration ${unknown.name}) and was left untouched. Upgrade Portrait.`,
    );
  }
  return known.filter(({ name }) => history.some((applied) => applied.name === name));
}

async function applyNext(transaction: Transaction, migrations: Migration[]): Promise<string | undefined> {
  const { client, query } = transaction;
  await query(sql`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  await query(CREATE_HISTORY);
  const applied = await appliedMigrations(transaction, migrations);
  const next = migrations.find((migration) => !applied.includes(migration));
  if (!next) return undefined;
  await client.query(next.script).catch((cause) => {
    throw new Error(`The migration ${next.name} failed and was undone: ${messageOf(cause)}`, { cause });
  });
  const checksum = createHash("sha256").update(next.script).digest("hex");
  await query(sql`
    INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
    VALUES (${randomUUID()}, ${checksum}, ${next.name}, clock_timestamp(), 1)`);
  return next.name;
}

/**
 * Applies the migrations that the database lacks, in name order and each in its own transaction, and returns their
 * names. Any number of processes may call it at once.
 */
export async function migrate(db: Connections, migrations?: Migration[]): Promise<string[]> {
  const known = migrations ?? (await readMigrations());
  const applied: string[] = [];
  for (;;) {
    const name = await db.transaction((transaction) => applyNext(transaction, known));
    if (!name) return applied;
    applied.push(name);
  }
}

/** Applies them as part of a transaction, which keeps any Portrait from starting until it ends. */
export async function migrateWithin(transaction: Transaction, migrations: Migration[]): Promise<void> {
  while (await applyNext(transaction, migrations));
}

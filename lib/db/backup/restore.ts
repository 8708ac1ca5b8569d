import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { dequal } from "dequal";
import { from as copyFrom } from "pg-copy-streams";
import { messageOf } from "@/lib/model/errors";
import type { Connections, Transaction } from "../database";
import { appliedMigrations, type Migration, migrateWithin, readMigrations } from "../migrate";
import { countListeners } from "../signals";
import { dropStatements, readObstacles, readTables, writeSequences } from "./catalogue";
import {
  BackupReader,
  type BackupSummary,
  COPY_SETTINGS,
  DamagedBackupError,
  type Manifest,
  manifestSchema,
  type OnProgress,
} from "./format";

export interface Backup {
  manifest: Manifest;
  reader: BackupReader;
}

async function* unpacked(file: Readable): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 1 << 18 });
  file.on("error", (error) => gunzip.destroy(error));
  try {
    yield* file.pipe(gunzip);
  } catch (error) {
    throw error === file.errored ? error : new DamagedBackupError(messageOf(error));
  }
}

/** Reads as far as the manifest, and refuses what this version cannot restore. */
export async function openBackup(file: Readable): Promise<Backup> {
  const reader = new BackupReader(unpacked(file));
  const manifest = await reader
    .firstLine()
    .then((line) => manifestSchema.parse(JSON.parse(line)))
    .catch((error) => {
      throw error === file.errored ? error : new Error("This is not a backup that this version of Portrait reads");
    });
  const known = (await readMigrations()).map(({ name }) => name);
  if (!manifest.migrations.every((name) => known.includes(name))) {
    throw new Error(`The backup is from a newer version of Portrait (${manifest.version}). Upgrade Portrait.`);
  }
  return { manifest, reader };
}

async function clear(transaction: Transaction, known: Migration[], replace: boolean): Promise<void> {
  if ((await countListeners(transaction)) > 0)
    throw new Error("A Portrait is running on this database. Stop it first.");
  const present = await appliedMigrations(transaction, known);
  if (present.length === 0) return;
  if (!replace) throw new Error("This database already holds a Portrait. Add --replace to discard all that it has.");
  await transaction.client.query((await dropStatements(transaction, present)).join(";"));
}

async function load(transaction: Transaction, backup: Backup, migrations: Migration[], onProgress?: OnProgress) {
  const { client } = transaction;
  // Names go into SQL from the catalogue, never from the file.
  const tables = await readTables(transaction, migrations);
  const obstacles = await readObstacles(transaction, tables);
  // Migrations add rows of their own, which the backup has too.
  await client.query(
    [...obstacles.map(({ lift }) => lift), `TRUNCATE ${tables.map(({ name }) => name).join()}`].join(";"),
  );

  const rows: BackupSummary["rows"] = {};
  let bytes = 0;
  for (const { name, columns } of backup.manifest.tables) {
    // Columns stand in the order in which migrations added them, which need not be the same here.
    if (!tables.some((table) => table.name === name && dequal(new Set(table.columns), new Set(columns)))) {
      throw new Error(`The backup's table ${name} is not as Portrait's migrations make it`);
    }
    const copy = client.query(copyFrom(`COPY ${name} (${columns.join()}) FROM STDIN (FREEZE)`));
    await pipeline(async function* () {
      for await (const chunk of backup.reader.nextTable()) {
        bytes += chunk.length;
        onProgress?.(`Writing ${name}`, bytes);
        yield chunk;
      }
    }, copy);
    rows[name] = copy.rowCount;
  }
  await backup.reader.expectEnd();

  for (const [index, { putBack }] of obstacles.toReversed().entries()) {
    onProgress?.(`Building index ${index + 1} of ${obstacles.length}`, bytes);
    await client.query(putBack);
  }
  await writeSequences(transaction, backup.manifest.sequences, tables);
  await client.query(`ANALYZE ${tables.map(({ name }) => name).join()}`);
  return rows;
}

/**
 * Makes the database what the backup was, and then upgrades it to this version. It is one transaction, so a restore
 * that fails or is cut short changes nothing.
 */
export async function restoreBackup(
  db: Connections,
  backup: Backup,
  { replace = false, onProgress }: { replace?: boolean; onProgress?: OnProgress } = {},
): Promise<BackupSummary> {
  const { manifest } = backup;
  const known = await readMigrations();
  const asTaken = known.filter(({ name }) => manifest.migrations.includes(name));
  try {
    return await db.transaction(async (transaction) => {
      await transaction.client.query(COPY_SETTINGS);
      await clear(transaction, known, replace);
      await migrateWithin(transaction, asTaken);
      const rows = await load(transaction, backup, asTaken, onProgress);
      await migrateWithin(transaction, known);
      return { manifest, rows };
    });
  } catch (cause) {
    const reason = cause instanceof DamagedBackupError ? `The backup is damaged (${cause.message})` : messageOf(cause);
    throw new Error(`${reason.replace(/\.$/, "")}. Nothing was changed.`, { cause });
  }
}

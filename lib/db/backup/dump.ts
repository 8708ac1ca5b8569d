import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { to as copyTo } from "pg-copy-streams";
import type { Connections } from "../database";
import { appliedMigrations, readMigrations } from "../migrate";
import { readSequences, readTables } from "./catalogue";
import {
  BACKUP_FORMAT,
  type BackupSummary,
  COPY_SETTINGS,
  END_OF_TABLE,
  type Manifest,
  type OnProgress,
} from "./format";

interface Options {
  /** Portrait's. */
  version: string;
  onProgress?: OnProgress;
}

/** Writes the database as it is at one moment, and holds up no writer. A database of an older version stays as it is. */
export async function writeBackup(db: Connections, file: Writable, options: Options): Promise<BackupSummary> {
  const migrations = await appliedMigrations(db, await readMigrations());
  if (migrations.length === 0) throw new Error("This database holds no Portrait. Check DATABASE_URL.");
  const tables = await readTables(db, migrations);

  return db.transaction(async (transaction) => {
    const { client } = transaction;
    await client.query("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
    await client.query(COPY_SETTINGS);
    // Locked before the snapshot is taken, because a TRUNCATE or an ALTER would show through it.
    await client.query(`LOCK ${tables.map(({ name }) => name).join()} IN ACCESS SHARE MODE`);
    if ((await appliedMigrations(transaction, await readMigrations())).length !== migrations.length) {
      throw new Error("The database is being upgraded. Try again when Portrait has started.");
    }
    const manifest: Manifest = {
      format: BACKUP_FORMAT,
      version: options.version,
      takenAt: new Date().toISOString(),
      migrations: migrations.map(({ name }) => name),
      tables,
      sequences: await readSequences(transaction),
    };
    const rows: BackupSummary["rows"] = {};
    let bytes = 0;

    async function* text() {
      yield `${JSON.stringify(manifest)}\n`;
      for (const { name, columns } of tables) {
        const copy = client.query(copyTo(`COPY ${name} (${columns.join()}) TO STDOUT`));
        try {
          for await (const chunk of copy.iterator({ destroyOnReturn: false })) {
            bytes += chunk.length;
            options.onProgress?.(`Reading ${name}`, bytes);
            yield chunk;
          }
        } finally {
          // A COPY that nobody reads would keep the connection from ever rolling back.
          if (!copy.readableEnded && !copy.errored) client.connection.stream.destroy();
          copy.on("error", () => {});
        }
        rows[name] = copy.rowCount;
        yield END_OF_TABLE;
      }
    }
    await pipeline(text, createGzip({ level: 3, chunkSize: 1 << 18 }), file);
    return { manifest, rows };
  });
}

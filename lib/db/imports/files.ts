import sql from "sql-template-tag";
import type { Queryable } from "../database";

/** Every chunk but a file's last has this length, so a position in the file names its chunk. */
export const CHUNK_BYTES = 256 * 1024;

export async function insertChunk(db: Queryable, importId: string, position: number, bytes: Buffer): Promise<void> {
  await db.query(
    sql`INSERT INTO import_chunks (import_id, position, bytes) VALUES (${importId}, ${position}, ${bytes})`,
  );
}

export async function readChunk(db: Queryable, importId: string, position: number): Promise<Buffer | undefined> {
  const [row] = await db.query<{ bytes: Buffer }>(
    sql`SELECT bytes FROM import_chunks WHERE import_id = ${importId} AND position = ${position}`,
  );
  return row?.bytes;
}

import { createHash } from "node:crypto";
import type { Queryable } from "@/lib/db/database";
import { CHUNK_BYTES, insertChunk, readChunk } from "@/lib/db/imports/files";
import { ConflictError } from "@/lib/model/errors";
import { type Source, unreadable } from "./files/rows";

export const MAX_UPLOAD_BYTES = 2_000_000_000;

export function checkUploadSize(bytes: number): void {
  if (bytes > MAX_UPLOAD_BYTES) throw unreadable(`The file is larger than ${MAX_UPLOAD_BYTES / 1e9} GB. Split it`);
}

export async function storeUpload(db: Queryable, importId: string, body: AsyncIterable<Uint8Array>) {
  const hash = createHash("sha256");
  const chunk = Buffer.alloc(CHUNK_BYTES);
  let size = 0;
  const store = (length: number) => insertChunk(db, importId, (size - length) / CHUNK_BYTES, chunk.subarray(0, length));

  for await (const piece of body) {
    checkUploadSize(size + piece.length);
    hash.update(piece);
    for (let from = 0; from < piece.length; ) {
      const part = piece.subarray(from, from + CHUNK_BYTES - (size % CHUNK_BYTES));
      chunk.set(part, size % CHUNK_BYTES);
      from += part.length;
      size += part.length;
      if (size % CHUNK_BYTES === 0) await store(CHUNK_BYTES);
    }
  }
  if (size % CHUNK_BYTES > 0) await store(size % CHUNK_BYTES);
  return { size, digest: hash.digest("hex") };
}

export const uploadOf = (db: Queryable, { id, size }: { id: string; size: number }): Source => ({
  size,
  async *read(start = 0, end = size) {
    for (let at = start; at < Math.min(end, size); ) {
      const position = Math.floor(at / CHUNK_BYTES);
      const chunk = await readChunk(db, id, position);
      if (!chunk) throw new ConflictError("The file of this import is no longer kept");
      const piece = chunk.subarray(at % CHUNK_BYTES, end - position * CHUNK_BYTES);
      at += piece.length;
      yield piece;
    }
  },
});

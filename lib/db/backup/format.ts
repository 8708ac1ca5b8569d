// A backup is gzipped text: a line of JSON, and then the rows of each table that it lists, in PostgreSQL's COPY format.
import { z } from "zod";

export const BACKUP_FORMAT = "portrait-backup/1";

export const manifestSchema = z.object({
  format: z.literal(BACKUP_FORMAT),
  version: z.string(),
  takenAt: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.record(z.string(), z.string()),
});
export type Manifest = z.output<typeof manifestSchema>;

/** The line that ends a table. No row can look like it, as COPY doubles every backslash in the data. */
export const END_OF_TABLE = "\\.\n";

/** Both ends spell values alike, and no time limit of the server's cuts the work short. */
export const COPY_SETTINGS = `SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL statement_timeout = 0;
  SET LOCAL idle_in_transaction_session_timeout = 0`;

export interface BackupSummary {
  manifest: Manifest;
  /** By table. */
  rows: Record<string, number>;
}

/** Hears what is being done, and how many bytes of rows have passed so far. */
export type OnProgress = (doing: string, bytes: number) => void;

export class DamagedBackupError extends Error {}

const MAX_MANIFEST_BYTES = 1 << 20;
const AFTER_LAST_ROW = Buffer.from(`\n${END_OF_TABLE}`);

/** Takes the unpacked text apart without looking at single rows. */
export class BackupReader {
  private readonly chunks: AsyncIterator<Buffer>;
  /** Between tables, this starts with the line break that ended the line before. */
  private unread: Buffer = Buffer.alloc(0);

  constructor(text: AsyncIterable<Buffer>) {
    this.chunks = text[Symbol.asyncIterator]();
  }

  private async readMore(): Promise<boolean> {
    const { done, value } = await this.chunks.next();
    if (!done) this.unread = Buffer.concat([this.unread, value]);
    return !done;
  }

  async firstLine(): Promise<string> {
    while (!this.unread.includes("\n") && this.unread.length < MAX_MANIFEST_BYTES && (await this.readMore()));
    const end = Math.max(0, this.unread.indexOf("\n"));
    const line = this.unread.toString("utf8", 0, end);
    this.unread = this.unread.subarray(end);
    return line;
  }

  async *nextTable(): AsyncGenerator<Buffer> {
    for (;;) {
      const end = this.unread.indexOf(AFTER_LAST_ROW);
      // The last bytes may be the start of the closing line. The first one has been passed on already.
      const last = end >= 0 ? end : Math.max(0, this.unread.length - AFTER_LAST_ROW.length);
      if (last > 0) yield this.unread.subarray(1, last + 1);
      this.unread = this.unread.subarray(end >= 0 ? end + END_OF_TABLE.length : last);
      if (end >= 0) return;
      if (!(await this.readMore())) throw new DamagedBackupError("it ends early");
    }
  }

  /** Reading to the end is what makes gzip check its sum. */
  async expectEnd(): Promise<void> {
    while (this.unread.length <= 1 && (await this.readMore()));
    if (this.unread.length > 1) throw new DamagedBackupError("it goes on after its last table");
  }
}

import { Readable } from "node:stream";
import { SaxesParser } from "saxes";
import yauzl from "yauzl";
import { InputError, messageOf } from "@/lib/model/errors";
import { own } from "@/lib/model/json";
import { type Source, unreadable } from "./rows";

/** No part of a real workbook unpacks to more. */
const MAX_PART_BYTES = 4_000_000_000;
/** Sheets pack about tenfold. A large part that packs far better is padding, and would take minutes to read. */
const MAX_PACKING = { ratio: 200, fromBytes: 50_000_000 };
const MAX_PARTS = 10_000;
const MAX_TEXT_BETWEEN_TAGS = 2_000_000;

export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** The XML files inside a workbook. */
export interface Parts {
  has(name: string): boolean;
  /** Feeds a part to `handlers`, pausing after each piece so that the caller can take what they gathered. */
  stream(name: string, handlers: XmlHandlers): AsyncGenerator<void>;
  /** The same in one go. A part that is absent counts as empty. */
  read(name: string, handlers: XmlHandlers): Promise<void>;
}

class SourceReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: Source) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.source.read(start, end), { objectMode: false });
  }
}

const damaged = (error: unknown) =>
  error instanceof InputError ? error : unreadable(`The workbook is damaged: ${messageOf(error)}`);

/** Bytes that do not unpack, or not to their declared size, are the file's fault. A lost database is not. */
async function* unpacked(part: Readable): AsyncGenerator<Buffer> {
  try {
    yield* part;
  } catch (error) {
    const isBadData = String(own(error, "code")).startsWith("Z_") || messageOf(error).includes("bytes in the stream");
    throw isBadData ? damaged(error) : error;
  }
}

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

async function listEntries(zip: yauzl.ZipFile): Promise<Map<string, yauzl.Entry>> {
  if (zip.entryCount > MAX_PARTS) throw unreadable("This archive is not a workbook");
  const entries = new Map<string, yauzl.Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  return entries;
}

export async function openParts(source: Source): Promise<Parts> {
  const fail = (error: unknown) => Promise.reject(damaged(error));
  const options = { lazyEntries: true, autoClose: false };
  const zip = await yauzl.fromRandomAccessReaderPromise(new SourceReader(source), source.size, options).catch(fail);
  const entries = await listEntries(zip).catch(fail);

  async function* stream(name: string, { open, text, close }: XmlHandlers): AsyncGenerator<void> {
    const entry = entries.get(name.toLowerCase());
    if (!entry) return;
    // The reader fails a part that outgrows the size it declares.
    const room = Math.min(MAX_PART_BYTES, Math.max(MAX_PACKING.fromBytes, entry.compressedSize * MAX_PACKING.ratio));
    if (entry.uncompressedSize > room) throw unreadable("The workbook is too large once unpacked. Save it as CSV");
    let sinceTag = 0;
    const parser = new SaxesParser({ position: false, xmlns: false });
    parser.on("opentag", (tag) => {
      sinceTag = 0;
      open?.(localName(tag.name), tag.attributes);
    });
    parser.on("closetag", (tag) => close?.(localName(tag.name)));
    if (text) parser.on("text", text);
    if (text) parser.on("cdata", text);

    const decoder = new TextDecoder();
    for await (const piece of unpacked(await zip.openReadStreamPromise(entry).catch(fail))) {
      sinceTag += piece.length;
      if (sinceTag > MAX_TEXT_BETWEEN_TAGS) throw unreadable("A cell of the workbook is too long");
      try {
        parser.write(decoder.decode(piece, { stream: true }));
      } catch (error) {
        throw damaged(error);
      }
      yield;
    }
  }

  return {
    has: (name) => entries.has(name.toLowerCase()),
    stream,
    async read(name, handlers) {
      for await (const _ of stream(name, handlers));
    },
  };
}

import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { InputError } from "@/lib/model/errors";
import { likelyCodePages } from "./code-pages";
import { MAX_ROW_LENGTH, readBytes, type Source, unreadable } from "./rows";

const BYTE_ORDER_MARKS = {
  "utf-32le": "fffe0000",
  "utf-32be": "0000feff",
  "utf-8": "efbbbf",
  "utf-16le": "fffe",
  "utf-16be": "feff",
};

/** On bytes spelled as Latin-1: one well-formed character of UTF-8, or else one stray byte. */
const UTF8_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const SAMPLE_BYTES = 32_000;

/** No encoding of several bytes a character uses a byte below this inside one. */
const FIRST_TRAIL_BYTE = 0x30;

/** The same bytes, cut only after a space, a line end or a comma, so that no piece ends inside a character. */
async function* wholeCharacters(source: Source): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const piece of source.read()) {
    const bytes = rest.length ? Buffer.concat([rest, piece]) : piece;
    const isEndless = rest.length > 4 * MAX_ROW_LENGTH;
    const end = isEndless ? bytes.length : bytes.findLastIndex((byte) => byte < FIRST_TRAIL_BYTE) + 1;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

/** UTF-16 without a mark shows in the zero half of every ASCII character. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 5 && even < odd / 10) return "utf-16le";
  if (even > head.length / 5 && odd < even / 10) return "utf-16be";
  return undefined;
}

/** The lines that are not UTF-8, and whether the file is UTF-8 but for them. One such byte may be on the last line. */
async function findStrayBytes(source: Source): Promise<{ sample: Buffer; mostlyUtf8: boolean }> {
  let sample = "";
  let sound = 0;
  let broken = 0;
  for await (const piece of wholeCharacters(source)) {
    if (isUtf8(piece)) {
      sound += piece.length - piece.toString().length;
      continue;
    }
    for (const line of piece.toString("latin1").split(/[\r\n]/)) {
      const found = line.match(UTF8_OR_STRAY) ?? [];
      const strays = found.filter(({ length }) => length === 1).length;
      sound += found.length - strays;
      broken += strays;
      if (strays) sample += `${line}\n`;
    }
    if (sample.length > SAMPLE_BYTES) break;
  }
  return { sample: Buffer.from(sample.slice(0, SAMPLE_BYTES), "latin1"), mostlyUtf8: sound >= broken * 2 };
}

export interface DetectedEncoding {
  encoding: string;
  note?: string;
  /** The encodings that fit equally well, when the user has to choose. */
  rivals?: string[];
}

export async function detectEncoding(source: Source): Promise<DetectedEncoding> {
  const head = await readBytes(source, 0, 4096);
  const start = head.toString("hex", 0, 4);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
  const encoding = marked ?? unmarkedUtf16(head);
  if (encoding && encoding !== "utf-8") return { encoding };
  if (head.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length > Math.max(4, head.length / 20)) {
    throw unreadable("This is not a text file. Save it as CSV, TSV, xlsx or JSON Lines");
  }

  const { sample, mostlyUtf8 } = await findStrayBytes(source);
  if (sample.length === 0) return { encoding: "utf-8" };
  if (marked || mostlyUtf8) {
    return { encoding: "utf-8", note: "A few characters are not UTF-8 like the rest, and were read as windows-1252." };
  }
  const pages = likelyCodePages(sample);
  const [page = "windows-1252"] = pages;
  return {
    encoding: page,
    note: `The file is not UTF-8 and was read as ${page}. If letters look wrong, choose another encoding.`,
    rivals: pages.length > 1 ? pages : undefined,
  };
}

const repairUtf8 = (bytes: Buffer) =>
  bytes
    .toString("latin1")
    .replace(UTF8_OR_STRAY, (found) =>
      iconv.decode(Buffer.from(found, "latin1"), found.length === 1 ? "windows-1252" : "utf-8"),
    );

/** The file's text in pieces, without its byte-order mark. */
export async function* decode(source: Source, encoding: string): AsyncGenerator<string> {
  if (/^utf-?8$/i.test(encoding)) {
    let first = true;
    for await (const piece of wholeCharacters(source)) {
      const text = isUtf8(piece) ? piece.toString() : repairUtf8(piece);
      yield first ? text.replace(/^\uFEFF/, "") : text;
      first &&= text === "";
    }
    return;
  }
  if (!iconv.encodingExists(encoding)) {
    throw InputError.at(["encoding"], `"${encoding}" is not an encoding that Portrait knows; try windows-1252`);
  }
  const decoder = iconv.getDecoder(encoding);
  for await (const piece of source.read()) yield decoder.write(piece);
  yield decoder.end() ?? "";
}

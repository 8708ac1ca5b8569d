import { InputError } from "@/lib/model/errors";
import { type FileLayout, MAX_IMPORT_COLUMNS, type ReadingOptions } from "@/lib/model/import";
import { readDelimited } from "./delimited";
import { decode, detectEncoding } from "./encoding";
import { findHeaderLine, isExportHeader, isRemark, isTotalsRow, isUnitsRow } from "./header";
import { isJsonLines, readJsonLines } from "./json-lines";
import { type Batches, isBlank, type Row, readBytes, type Source, textOf, unreadable } from "./rows";
import { detectSeparator, NO_SEPARATOR } from "./separator";
import { openWorkbook } from "./workbook";

/** A file of any format as named columns and rows of data. */
export interface Table {
  /** Given back as options, it opens the same table without detecting anything. */
  layout: FileLayout;
  /** For JSON Lines these two are known only once the rows have been read. */
  readonly headers: string[];
  readonly exported: boolean;
  /** Grows while the rows are read. */
  notes: string[];
  /** Other encodings that would fit as well as the layout's. */
  rivalEncodings?: string[];
  batches: Batches;
}

const HEAD_CHARACTERS = 64_000;
const MAX_HEADER_LENGTH = 400;
const HEAD_ROWS = 101;

const OTHER_FORMATS: Record<string, string> = {
  d0cf11e0: "This is an old or password-protected Excel file. Save it as xlsx without a password, or as CSV",
  "1f8b08": "This file is compressed. Unpack it first",
  "25504446": "This is a PDF. Export the table as CSV or xlsx",
};

/** Takes items until `isEnough`, and returns them with a sequence that still starts at the first. */
async function peek<Item>(items: AsyncIterable<Item>, isEnough: (taken: Item[]) => boolean) {
  const iterator = items[Symbol.asyncIterator]();
  const taken: Item[] = [];
  let isWhole = false;
  while (!isWhole && !isEnough(taken)) {
    const next = await iterator.next();
    if (next.done) isWhole = true;
    else taken.push(next.value);
  }
  async function* all(): AsyncGenerator<Item> {
    yield* taken.splice(0);
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { taken: [...taken], isWhole, all: all() };
}

async function* withoutBlankRows(batches: Batches): Batches {
  for await (const rows of batches) yield rows.filter(({ cells }) => !cells.every(isBlank));
}

const widthOf = ({ cells }: Row) => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

/** The rows under the header, without what people put among and below them. */
async function* dataRows(
  batches: Batches,
  after: number,
  header: Row | undefined,
  width: number,
  notes: string[],
): Batches {
  const repeatsHeader = ({ cells }: Row) => width > 1 && header?.cells.every((cell, at) => cell === cells[at]);
  // Only the end of the file shows whether a row is the last.
  let held: Row[] = [];
  for await (const rows of batches) {
    const data = rows.filter((row) => row.line > after && !repeatsHeader(row));
    for (const row of data) {
      if (row.cells.length <= width || widthOf(row) <= width) continue;
      row.fault ??= `The row has ${widthOf(row)} values, but there are only ${width} columns`;
    }
    const ready = held.concat(data);
    held = ready.splice(-2);
    yield ready;
  }
  held = held.filter((row) => !isRemark(row));
  const last = held.at(-1);
  if (last && isTotalsRow(last)) notes.push(`Line ${held.pop()?.line} holds totals and was skipped.`);
  yield held;
}

async function underHeader(raw: Batches, layout: FileLayout, options: ReadingOptions, notes: string[]): Promise<Table> {
  const { taken, all } = await peek(withoutBlankRows(raw), (batches) => batches.flat().length >= HEAD_ROWS);
  const head = taken.flat().slice(0, HEAD_ROWS);
  if (head.length === 0) throw unreadable("The file is empty");

  const headerLine = options.headerLine ?? findHeaderLine(head);
  const header = head.find(({ line }) => line === headerLine);
  if (headerLine > 0 && !header) throw InputError.at(["headerLine"], `Line ${headerLine} is empty`);
  if (header?.fault) throw unreadable(`Line ${headerLine}: ${header.fault}`);
  const [first, second] = head.filter((row) => row.line > headerLine && (header || !isRemark(row)));
  const hasUnits = header && first && isUnitsRow(first, second);

  const titles = head.filter((row) => row.line < headerLine && !isRemark(row)).length;
  if (titles) notes.push(`The columns are named on line ${headerLine}; what stands above it was skipped.`);
  if (!header) notes.push("No line names the columns, so they are numbered.");
  if (hasUnits) notes.push(`Line ${first.line} holds units and was skipped.`);

  // A sheet has no separators to go astray, so a value beyond the header is a column without a name.
  const width =
    header && layout.format === "csv" ? header.cells.length : Math.max(...head.map((row) => row.cells.length));
  if (width > MAX_IMPORT_COLUMNS) throw unreadable(`The file has more than ${MAX_IMPORT_COLUMNS} columns`);
  const headers = Array.from({ length: width }, (_, at) =>
    textOf(header?.cells[at]).replace(/\s+/g, " ").slice(0, MAX_HEADER_LENGTH).toWellFormed(),
  );
  const after = first ? first.line - (hasUnits ? 0 : 1) : Infinity;
  return {
    layout: { ...layout, headerLine },
    headers,
    exported: isExportHeader(headers),
    notes,
    batches: dataRows(all, after, header, width, notes),
  };
}

async function openText(source: Source, options: ReadingOptions): Promise<Table> {
  const { encoding, note, rivals } = options.encoding ? { encoding: options.encoding } : await detectEncoding(source);
  const notes = note ? [note] : [];
  const { taken, isWhole, all } = await peek(
    decode(source, encoding),
    (texts) => texts.join("").length > HEAD_CHARACTERS,
  );
  const text = taken.join("");

  if (isJsonLines(text.slice(0, HEAD_CHARACTERS))) {
    return Object.assign(readJsonLines(all), {
      layout: { format: "jsonl" as const, encoding },
      notes,
      rivalEncodings: rivals,
    });
  }
  if (/^\s*<(!doctype|html|\?xml|table)/i.test(text))
    throw unreadable("This is a web page or XML. Save the table as CSV or xlsx");
  const separator = options.separator ?? detectSeparator(text.slice(0, HEAD_CHARACTERS), isWhole);
  const layout: FileLayout = { format: "csv", encoding, separator: separator === NO_SEPARATOR ? undefined : separator };
  return { ...(await underHeader(readDelimited(all, separator), layout, options, notes)), rivalEncodings: rivals };
}

/** The format is told from the bytes, never from the file's name. */
export async function openTable(source: Source, options: ReadingOptions = {}): Promise<Table> {
  const signature = (await readBytes(source, 0, 4)).toString("hex");
  const refusal = Object.entries(OTHER_FORMATS).find(([start]) => signature.startsWith(start));
  if (refusal) throw unreadable(refusal[1]);
  if (signature !== "504b0304") return openText(source, options);

  const { sheets, sheet, batches } = await openWorkbook(source, options.sheet);
  const notes = sheets.length > 1 ? [`The workbook has ${sheets.length} sheets; "${sheet}" was read.`] : [];
  return underHeader(batches, { format: "xlsx", sheet, sheets }, options, notes);
}

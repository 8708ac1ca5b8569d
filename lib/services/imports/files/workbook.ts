import { posix } from "node:path";
import { InputError } from "@/lib/model/errors";
import { type Batches, type Cell, isBlank, type Row, type Source, unreadable } from "./rows";
import { cellText, type NumberFormat, plainNumber, readNumberFormats, readSharedTexts } from "./workbook-cells";
import { openParts, type Parts } from "./workbook-parts";

const WORKBOOK = "xl/workbook.xml";
const CELLS_PER_BATCH = 40_000;

interface Book {
  parts: Parts;
  sharedText(index: number): string;
  formats: NumberFormat[];
}

/** The A of "A7" is column 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

function cellOf({ sharedText, formats }: Book, { t: type, s: style }: Record<string, string>, stored: string): Cell {
  if (stored === "") return "";
  if (type === "s") return sharedText(Number(stored));
  if (type === "b") return stored === "1" || stored === "true";
  if (type === "d") return stored.replace(/T00:00:00(\.0+)?Z?$|Z$/, "").replace("T", " ");
  if ((type && type !== "n") || !Number.isFinite(Number(stored))) return cellText(stored);
  return (formats[Number(style)] ?? plainNumber)(Number(stored));
}

async function* readSheet(book: Book, part: string): Batches {
  let rows: Row[] = [];
  let cellCount = 0;
  let row: Row = { line: 0, cells: [] };
  let cell: Record<string, string> = {};
  let column = -1;
  let stored = "";
  let inValue = false;

  const pieces = book.parts.stream(part, {
    open(tag, attributes) {
      inValue = tag === "v" || tag === "t";
      if (tag === "row") {
        row = { line: Number(attributes.r) || row.line + 1, cells: [] };
        column = -1;
      } else if (tag === "c") {
        cell = attributes;
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        stored = "";
      }
    },
    text(text) {
      if (inValue) stored += text;
    },
    close(tag) {
      inValue = false;
      if (tag === "c" && stored !== "") row.cells[column] = cellOf(book, cell, stored);
      if (tag !== "row") return;
      rows.push(row);
      cellCount += row.cells.length + 1;
    },
  });
  for await (const _ of pieces) {
    if (cellCount < CELLS_PER_BATCH) continue;
    yield rows;
    rows = [];
    cellCount = 0;
  }
  yield rows;
}

async function readContents(parts: Parts) {
  const targets = new Map<string, string>();
  await parts.read("xl/_rels/workbook.xml.rels", {
    open(_tag, { Id = "", Type = "", Target = "" }) {
      const part = posix.resolve("/xl", Target).slice(1);
      targets.set(Id, part).set(posix.basename(Type), part);
    },
  });
  const sheets: { name: string; part: string; hidden: boolean }[] = [];
  let from1904 = false;
  await parts.read(WORKBOOK, {
    open(tag, attributes) {
      if (tag === "workbookPr") from1904 ||= /^(1|true)$/.test(attributes.date1904 ?? "");
      if (tag !== "sheet") return;
      const [, link = ""] = Object.entries(attributes).find(([name]) => name.endsWith(":id")) ?? [];
      const { name = "", state = "visible" } = attributes;
      sheets.push({ name, part: targets.get(link) ?? "", hidden: state !== "visible" });
    },
  });
  return { sheets, from1904, sharedTexts: targets.get("sharedStrings") ?? "", styles: targets.get("styles") ?? "" };
}

/** How much a sheet looks like a table: a page of notes has one cell in a row, or hardly any rows. */
async function tableness(book: Book, part: string): Promise<number> {
  for await (const rows of readSheet(book, part)) {
    const filled = rows.map(({ cells }) => cells.filter((cell) => !isBlank(cell)).length);
    if (filled.filter((count) => count > 1).length > 1) return Infinity;
    return filled.filter((count) => count > 0).length;
  }
  return 0;
}

/** Opens the sheet of that name, or else the first visible one that holds a table. */
export async function openWorkbook(source: Source, wanted?: string) {
  const parts = await openParts(source);
  if (!parts.has(WORKBOOK))
    throw unreadable("This archive is not an xlsx workbook. Unpack it, or save the table as xlsx or CSV");
  const contents = await readContents(parts);
  const book: Book = {
    parts,
    sharedText: await readSharedTexts(parts, contents.sharedTexts),
    formats: await readNumberFormats(parts, contents.styles, contents.from1904),
  };
  const sheets = contents.sheets.map(({ name }) => name);

  let chosen = contents.sheets.find(({ name }) => name === wanted);
  if (wanted !== undefined && !chosen) {
    throw InputError.at(["sheet"], `The workbook has no sheet "${wanted}". It has: ${sheets.join(", ")}`);
  }
  let best = chosen ? Infinity : -1;
  for (const sheet of contents.sheets) {
    if (best === Infinity || sheet.hidden) continue;
    const score = await tableness(book, sheet.part);
    if (score > best) [chosen, best] = [sheet, score];
  }
  if (!chosen) throw unreadable("The workbook has no visible sheet");
  return { sheets, sheet: chosen.name, batches: readSheet(book, chosen.part) };
}

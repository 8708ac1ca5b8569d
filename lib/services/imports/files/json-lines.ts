import { messageOf } from "@/lib/model/errors";
import { MAX_IMPORT_COLUMNS } from "@/lib/model/import";
import { isObject, type Properties, parseJson } from "@/lib/model/json";
import { pathTo } from "../paths";
import { type Batches, type Cell, cleanText, MAX_ROW_LENGTH, type Row, rowTooLong, unreadable } from "./rows";

/** Whether a text starts, past any comment or code fence, with an object or an array of objects. */
export const isJsonLines = (head: string) => /^(?:\s*(?:\/\/|```).*[\r\n])*\s*(?:\[\s*)?\{\s*["}]/.test(head);

/** Portrait's own exports are whole items. */
export const isExportedItem = (record: Properties) => "itemId" in record && isObject(record.properties);

/** What may stand between records: space, the brackets and commas of an array, comments and code fences. */
const FILLER = /(?:[\s,[\]]+|(?:\/\/|```)[^\r\n]*(?=[\r\n]|$))*/y;
const STRUCTURE = /"(?:[^"\\\r\n]|\\.)*"?|[{}]|[\r\n](?=[^\s"}\]])/g;
const LINE_END = /\r\n?|\n/g;
const UNSAFE_INTEGER = /"(?:[^"\\]|\\.)*"|(?<![\d.eE+-])(-?\d{16,})(?![\d.eE])/g;

/** Where the record at `start` ends: at its closing brace, or before the next line that cannot belong to it. */
function endOfRecord(text: string, start: number): number | undefined {
  if (text[start] !== "{") {
    const length = text.slice(start).search(/[\r\n]/);
    return length < 0 ? undefined : start + length;
  }
  STRUCTURE.lastIndex = start;
  let depth = 0;
  for (let token = STRUCTURE.exec(text); token; token = STRUCTURE.exec(text)) {
    if (token[0] === "{") depth++;
    else if (token[0] === "}" && --depth === 0) return STRUCTURE.lastIndex;
    else if (/^[\r\n]/.test(token[0])) return token.index;
  }
  return undefined;
}

/** An id of twenty digits would lose its last ones as a number. */
const quoteLongIntegers = (text: string) =>
  /\d{16}/.test(text)
    ? text.replace(UNSAFE_INTEGER, (token, digits) =>
        digits && !Number.isSafeInteger(+digits) ? `"${digits}"` : token,
      )
    : text;

const SPREAD_FIELDS = new Set(["properties", "consents"]);

/** Reads one object a line, or one array of objects. `headers` grows as keys are met, always in the same order. */
export function readJsonLines(pieces: AsyncIterable<string>) {
  const headers: string[] = [];
  const columns = new Map<string, number>();
  const table = { headers, exported: false, batches: read() };

  function put(cells: Cell[], header: string, value: unknown): void {
    const column = columns.get(header) ?? headers.push(header) - 1;
    if (column >= MAX_IMPORT_COLUMNS) throw unreadable(`The file has more than ${MAX_IMPORT_COLUMNS} different keys`);
    columns.set(header, column);
    // What JSON.parse returns is always one of the kinds of cell.
    cells[column] = typeof value === "string" && !table.exported ? cleanText(value) : (value as Cell);
  }

  function toRow(text: string, line: number): Row {
    let record: unknown;
    try {
      record = parseJson(quoteLongIntegers(text));
    } catch (error) {
      return { line, cells: [text], fault: messageOf(error).replace("The body", "The line") };
    }
    if (!isObject(record)) return { line, cells: [text], fault: "The line is not a JSON object" };
    if (headers.length === 0) table.exported = isExportedItem(record);

    const cells: Cell[] = [];
    for (const [key, value] of Object.entries(record)) {
      if (!isObject(value) || !SPREAD_FIELDS.has(key)) put(cells, key, value);
      else for (const [name, entry] of Object.entries(value)) put(cells, pathTo(key, name), entry);
    }
    return { line, cells };
  }

  async function* read(): Batches {
    let text = "";
    let line = 1;

    function takeRows(isLast: boolean): Row[] {
      const rows: Row[] = [];
      let taken = 0;
      const linesBetween = (from: number, to: number) => text.slice(from, to).match(LINE_END)?.length ?? 0;
      for (;;) {
        FILLER.lastIndex = taken;
        const start = taken + (FILLER.exec(text)?.[0].length ?? 0);
        const end = start < text.length ? (endOfRecord(text, start) ?? (isLast ? text.length : undefined)) : undefined;
        if (end === undefined) break;
        rows.push(toRow(text.slice(start, end), line + linesBetween(taken, start)));
        line += linesBetween(taken, end) - (text.startsWith("\r\n", end - 1) ? 1 : 0);
        taken = end;
      }
      text = text.slice(taken);
      if (text.length > MAX_ROW_LENGTH) throw rowTooLong(line);
      return rows;
    }

    for await (const piece of pieces) {
      text += piece;
      yield takeRows(false);
    }
    yield takeRows(true);
  }

  return table;
}

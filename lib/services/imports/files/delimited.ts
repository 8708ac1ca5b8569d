// CSV libraries stop at a stray quote or let it swallow the rows that follow. This reader loses that one row, knows
// the line on which each row starts, and is fast enough to read every file twice.

import { type Batches, cleanText, MAX_ROW_LENGTH, type Row, rowTooLong } from "./rows";

const QUOTE = 34;
const SPACE = 32;
const CR = 13;
const LF = 10;
const LINE_END = /\r\n?|\n/g;
const OPEN_QUOTE = "A quotation mark is opened and never closed";

interface Field {
  value: string;
  /** The position of the separator or line end after it. */
  end: number;
}

function endOfField(text: string, from: number, separator: number): number {
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === separator || code === LF || code === CR) return at;
  }
  return text.length;
}

function skipSpaces(text: string, from: number, separator: number): number {
  let at = from;
  while (text.charCodeAt(at) === SPACE && separator !== SPACE) at++;
  return at;
}

/** The field whose opening quote is at `start`: "unclosed" if the text ends first, "malformed" if more follows it. */
function quotedField(text: string, start: number, separator: number): Field | "unclosed" | "malformed" {
  let close = text.indexOf('"', start + 1);
  let escapes = false;
  while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) {
    escapes = true;
    close = text.indexOf('"', close + 2);
  }
  if (close < 0) return "unclosed";
  const end = skipSpaces(text, close + 1, separator);
  if (endOfField(text, end, separator) !== end) return "malformed";
  const value = text.slice(start + 1, close);
  return { value: escapes ? value.replaceAll('""', '"') : value, end };
}

/** Reads the row at `start` into `row` and returns where it ends, or undefined when more text is needed to tell. */
function readRow(text: string, start: number, separator: number, isLast: boolean, row: Row): number | undefined {
  for (let at = start; ; ) {
    const first = skipSpaces(text, at, separator);
    const field = text.charCodeAt(first) === QUOTE ? quotedField(text, first, separator) : undefined;
    if (field === "unclosed" && !isLast && text.length - start <= MAX_ROW_LENGTH) return undefined;

    const end = typeof field === "object" ? field.end : endOfField(text, first, separator);
    const value = typeof field === "object" ? field.value : text.slice(first, end);
    // `"Big" Bob` is a name that someone typed; `"Big, Bob` has lost track of its columns.
    if (typeof field === "string" && value.split('"').length % 2 === 0) row.fault = OPEN_QUOTE;
    row.cells.push(cleanText(value));

    // The last character may be half of a Windows line end or of a doubled quote.
    if (end >= text.length - 1 && !isLast) return undefined;
    if (text.charCodeAt(end) !== separator) return end;
    at = end + 1;
  }
}

/** The whole rows in `text`, and the text that is left over. */
export function splitRows(text: string, separator: string, isLast: boolean, firstLine = 1) {
  const rows: Row[] = [];
  let line = firstLine;
  let start = 0;
  while (start < text.length) {
    const row: Row = { line, cells: [] };
    const end = readRow(text, start, separator.charCodeAt(0), isLast, row);
    if (end === undefined) break;
    rows.push(row);
    LINE_END.lastIndex = start;
    do line++;
    while (LINE_END.test(text) && LINE_END.lastIndex <= end);
    start = end + (text.startsWith("\r\n", end) ? 2 : 1);
  }
  return { rows, line, rest: text.slice(start) };
}

export async function* readDelimited(pieces: AsyncIterable<string>, separator: string): Batches {
  let line = 1;
  let rest = "";
  for await (const piece of pieces) {
    const split = splitRows(rest + piece, separator, false, line);
    ({ line, rest } = split);
    if (rest.length > MAX_ROW_LENGTH) throw rowTooLong(line);
    yield split.rows;
  }
  yield splitRows(rest, separator, true, line).rows;
}

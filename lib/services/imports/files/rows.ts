import { InputError } from "@/lib/model/errors";

/** Text in a delimited file; workbooks and JSON bring numbers, booleans and structures too. */
export type Cell = string | number | boolean | object | null | undefined;

export interface Row {
  /** Where the row starts in its file, counted from 1. */
  line: number;
  cells: Cell[];
  /** Why the row cannot be trusted. */
  fault?: string;
}

/** Rows travel a few thousand at a time: awaiting each one would cost more than reading it. */
export type Batches = AsyncIterable<Row[]>;

/** A stored file, which can be read any number of times. */
export interface Source {
  size: number;
  /** The bytes from `start` up to but not including `end`. */
  read(start?: number, end?: number): AsyncIterable<Buffer>;
}

export const MAX_ROW_LENGTH = 1_000_000;

export const unreadable = (message: string) => InputError.at([], message);

export const rowTooLong = (line: number) =>
  unreadable(`Line ${line} is longer than ${MAX_ROW_LENGTH.toLocaleString("en")} characters`);

export const isBlank = (cell: Cell) => cell == null || cell === "";

export const textOf = (cell: Cell) => (typeof cell === "object" && cell ? JSON.stringify(cell) : String(cell ?? ""));

/** A value as a message quotes it. */
export function quoted(cell: Cell): string {
  const text = textOf(cell);
  return `"${text.length > 60 ? `${text.slice(0, 60).toWellFormed()}…` : text}"`;
}

const NOT_PLAIN_ASCII = /[^ -~]/;
const INVISIBLE = /[\0\uFEFF]|^\u200B|\u200B$/g;

/** Without padding and invisible marks, with one kind of space and of line end, and with accents joined to their letters. */
export function cleanText(text: string): string {
  if (!NOT_PLAIN_ASCII.test(text)) return text.trim();
  return text
    .replace(INVISIBLE, "")
    .replaceAll("\u00A0", " ")
    .replace(/\r\n?/g, "\n")
    .trim()
    .toWellFormed()
    .normalize();
}

export async function readBytes(source: Source, start: number, end: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of source.read(start, end)) pieces.push(piece);
  return Buffer.concat(pieces);
}

import type { ColumnPlan, ColumnType } from "@/lib/model/import";
import { type Cell, isBlank, quoted, textOf } from "../files/rows";
import { numberToDate, readDate, storedDate } from "./dates";
import { readNumber } from "./numbers";
import { isPlaceholder, readFlag, readList, unguard } from "./words";
import { readText, readValue } from "./written";

/** Why a row is rejected. It is no Error, as a file may hold a million of them and none needs a stack. */
export class Refusal {
  constructor(readonly reason: string) {}
}

export interface CellContext {
  timeZone: string;
  /** The file is one of Portrait's exports. */
  exported: boolean;
  isJson: boolean;
}

/** Gives a cell's value, undefined for an empty one, or a refusal. */
export type CellReader = (cell: Cell) => unknown;

/** Programs that hold every number as a fraction write the id 17850 as 17850.0. */
export const withoutPointZero = (text: string) => (/^\d+[.,]0$/.test(text) ? text.slice(0, -2) : text);

export function textReader({ exported, isJson }: CellContext): (cell: Cell) => string {
  if (isJson) return textOf;
  return exported ? (cell) => readText(textOf(cell)) : (cell) => unguard(textOf(cell));
}

const unwrapped = (text: string, brackets: string) =>
  text.length > 1 && text[0] === brackets[0] && text.at(-1) === brackets.at(-1) ? text.slice(1, -1) : text;

const EXPECTED: Partial<Record<ColumnType, string>> = {
  integer: "a whole number",
  double: "a number",
  boolean: "yes or no",
  date: "a date",
};

/** Gives undefined for a cell that is not of the column's type. */
function parserFor(column: ColumnPlan, context: CellContext): (cell: Cell) => unknown {
  const { decimal = "point", dateOrder = "dmy", listSeparator = ",", listBrackets = "" } = column;
  const text = textReader(context);
  const number = (cell: Cell) => (typeof cell === "number" ? cell : readNumber(text(cell), decimal));
  switch (column.type) {
    case "string":
    case "email":
      return text;
    case "double":
      return number;
    case "integer":
      return (cell) => {
        const value = number(cell);
        return Number.isInteger(value) ? value : undefined;
      };
    case "boolean":
      return (cell) => readFlag(text(cell));
    case "date":
      return (cell) => {
        const iso = readDate(text(cell), dateOrder) ?? numberToDate(number(cell) ?? 0);
        return iso && storedDate(iso, context.timeZone);
      };
    case "list":
      return (cell) => (Array.isArray(cell) ? cell : readList(unwrapped(text(cell), listBrackets), listSeparator));
    case "json":
      return (cell) => (typeof cell === "string" && !context.isJson ? readValue(cell) : cell);
  }
}

export function cellReader(header: string, column: ColumnPlan, context: CellContext): CellReader {
  if (context.exported && context.isJson) return (cell) => cell;
  const parse = parserFor(column, context);
  const { type, dateOrder } = column;
  const order = type === "date" && dateOrder ? ` with the ${dateOrder === "dmy" ? "day" : "month"} first` : "";
  const hasPlaceholders = type !== "string" && type !== "json" && type !== "list";
  return (cell) => {
    if (isBlank(cell) || (hasPlaceholders && typeof cell === "string" && isPlaceholder(cell))) return undefined;
    return parse(cell) ?? new Refusal(`${header}: ${quoted(cell)} is not ${EXPECTED[type] ?? "a value"}${order}`);
  };
}

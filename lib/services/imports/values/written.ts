// How a CSV export spells a value, and how that spelling is read back. Each is the exact reverse of the other.

import { parseJson } from "@/lib/model/json";
import { cleanText } from "../files/rows";
import { readDate, storedDate } from "./dates";
import { isCodeOfDigits, readNumber } from "./numbers";
import { isPlaceholder, readYesNo } from "./words";

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/;
/** What a spreadsheet would run, what reads as JSON, and the guard itself. */
const NEEDS_GUARD = /^[=+\-@＝＋－＠'"[{]/;

function readsAsAnotherValue(text: string): boolean {
  if (isPlaceholder(text) || readYesNo(text) !== undefined || JSON_NUMBER.test(text)) return true;
  if (!/\d/.test(text)) return false;
  if (!isCodeOfDigits(text) && (readNumber(text, "point") ?? readNumber(text, "comma")) !== undefined) return true;
  const date = readDate(text, "dmy") ?? readDate(text, "mdy");
  return date !== undefined && storedDate(date, "UTC") !== text;
}

/** These hold text in every installation, so their digits need no guard. */
export const isTextProperty = (key: string) => key === "zipCode" || key === "phoneNumber";

/** For a column that is known to hold text, such as an id: only what a spreadsheet would run is guarded. */
export const writeText = (text: string) => (/^[=+\-@＝＋－＠'\t\r]/.test(text) ? `'${text}` : text);
export const readText = (cell: string) => (cell[0] === "'" ? cell.slice(1) : cell);

/** Characters that reading would tidy away are escaped. */
function writeJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (cleanText(json) === json) return json;
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function writeValue(value: unknown): string {
  if (value == null) return "";
  if (typeof value !== "string" || value === "" || cleanText(value) !== value) return writeJson(value);
  return NEEDS_GUARD.test(value) || readsAsAnotherValue(value) ? `'${value}` : value;
}

export function readValue(cell: string): unknown {
  if (/^(true|false)$/i.test(cell)) return cell.length === 4;
  if (JSON_NUMBER.test(cell) && String(Number(cell)) === cell) return Number(cell);
  if (!/^["[{]/.test(cell)) return readText(cell);
  try {
    return parseJson(cell);
  } catch {
    return cell;
  }
}

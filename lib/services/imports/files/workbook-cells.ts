import { serialToIso } from "../values/dates";
import { type Cell, cleanText, unreadable } from "./rows";
import type { Parts } from "./workbook-parts";

const MAX_SHARED_CHARACTERS = 300_000_000;
const TEXTS_PER_PAGE = 1024;

/** Excel writes a character that XML cannot hold as `_x000D_`. */
export const cellText = (text: string) =>
  cleanText(text.replace(/_x([0-9A-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));

/** The texts that cells refer to by number. They have to be held whole, so they are packed into long strings. */
export async function readSharedTexts(parts: Parts, name: string): Promise<(index: number) => string> {
  const pages: string[] = [];
  const ends: number[] = [];
  let page: string[] = [];
  let characters = 0;
  let current = "";
  let inText = false;
  let inPhonetics = false;

  await parts.read(name, {
    open(tag) {
      if (tag === "rPh") inPhonetics = true;
      inText = tag === "t" && !inPhonetics;
    },
    text(text) {
      if (inText) current += text;
    },
    close(tag) {
      inText = false;
      if (tag === "rPh") inPhonetics = false;
      if (tag !== "si") return;
      const text = cellText(current);
      current = "";
      characters += text.length + 8;
      if (characters > MAX_SHARED_CHARACTERS) throw unreadable("The workbook holds too much text. Save it as CSV");
      ends.push((page.length ? (ends.at(-1) ?? 0) : 0) + text.length);
      if (page.push(text) < TEXTS_PER_PAGE) return;
      pages.push(page.join(""));
      page = [];
    },
  });
  pages.push(page.join(""));
  return (index) =>
    pages[Math.floor(index / TEXTS_PER_PAGE)]?.slice(index % TEXTS_PER_PAGE ? ends[index - 1] : 0, ends[index] ?? 0) ??
    "";
}

/** Gives a stored number the meaning that its cell's format shows. */
export type NumberFormat = (value: number) => Cell;

const BUILT_IN_DATES = /^(1[4-7]|22|2[7-9]|3[0-6]|5[0-8])$/;
const BUILT_IN_TIMES = /^(1[89]|2[01]|4[57])$/;
const DAYS_FROM_1900_TO_1904 = 1462;

/** Excel shows fifteen digits, which hides the noise of binary fractions. */
export const plainNumber: NumberFormat = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(15)));

function numberFormat(id: string, code: string, from1904: boolean): NumberFormat {
  const tokens = code.replace(/"[^"]*"|\\.|[_*].|\[[^\]]*\]|general/gi, "");
  if (BUILT_IN_DATES.test(id) || /[dy]/i.test(tokens)) {
    return (value) => serialToIso(from1904 ? value + DAYS_FROM_1900_TO_1904 : value) ?? value;
  }
  if (BUILT_IN_TIMES.test(id) || /h|m+:s/i.test(tokens)) {
    return (value) =>
      value >= 0 && value < 1 ? new Date(Math.round(value * 86_400) * 1000).toJSON().slice(11, 19) : value;
  }
  // A zip code is a number that is shown with its leading zeros.
  if (/^0{2,}$/.test(code))
    return (value) => (Number.isInteger(value) && value >= 0 ? String(value).padStart(code.length, "0") : value);
  return plainNumber;
}

/** The format of each cell style, by the style's number. */
export async function readNumberFormats(parts: Parts, name: string, from1904: boolean): Promise<NumberFormat[]> {
  const codes = new Map<string, string>();
  const formats: NumberFormat[] = [];
  let inCellStyles = false;
  await parts.read(name, {
    open(tag, { numFmtId = "0", formatCode = "" }) {
      if (tag === "numFmt") codes.set(numFmtId, formatCode);
      if (tag === "cellXfs") inCellStyles = true;
      if (tag === "xf" && inCellStyles) formats.push(numberFormat(numFmtId, codes.get(numFmtId) ?? "", from1904));
    },
    close(tag) {
      if (tag === "cellXfs") inCellStyles = false;
    },
  });
  return formats;
}

import { defaultPropertyFor, namesPersonId } from "../names";
import { isEmail } from "../values/words";
import { type Cell, isBlank, type Row, textOf } from "./rows";

const filledIn = ({ cells }: Row) => cells.filter((cell) => !isBlank(cell));

const FIGURES = /^(?=.*\d)[^\p{L}]*$|^\d{4}-\d\d-\d\dT/u;
const YEAR = /^(19|20)\d\d$/;

const isAddress = (text: string) => isEmail(text) && /@.+\./.test(text);

/** A number, a date or an address: something that people do not call a column. */
const isValue = (cell: Cell) =>
  !isBlank(cell) && (typeof cell !== "string" || isAddress(cell) || FIGURES.test(cell)) && !YEAR.test(textOf(cell));

export const isHeaderLike = (row: Row) => !row.cells.some(isValue);

/** A property's key that an export can use as a header as it is. Any other is written as a path. */
export const isPlainKey = (key: string) => /^[\p{L}_][\p{L}\p{N}_:-]*$/u.test(key);

/** The header of one of Portrait's exports, or of the export in Unomi's layout. */
export const isExportHeader = (headers: string[]) =>
  (headers[0] === "itemId" || (headers[0] === "profileId" && headers.at(-1) === "segments")) &&
  headers.every((header) => isPlainKey(header) || /^(properties|consents)[.[]/.test(header));

const REMARK = /^(```\w*|sep=.?|# .*|\/\/ .*)$/is;

/** A comment, a code fence or Excel's hint at the separator. */
export const isRemark = (row: Row) => filledIn(row).length === 1 && REMARK.test(textOf(row.cells[0]));

const hasFamiliarName = ({ cells }: Row) =>
  cells.some((cell) => defaultPropertyFor(textOf(cell)) !== undefined || namesPersonId(textOf(cell)));

/** Whether `next` names the columns and `row` only stands above it, as a title or a row of group names does. */
function standsAbove(row: Row, next: Row, later: Row[]): boolean {
  const gain = filledIn(next).length - filledIn(row).length;
  if (gain < 0 || !isHeaderLike(next)) return false;
  if (hasFamiliarName(row) && !hasFamiliarName(next) && filledIn(row).length > 1) return false;
  // In a table of nothing but words, the first row of data looks like a header too.
  const valuesFollow = later.length > 0 && !later.some(isHeaderLike);
  if (gain > 0) return gain > 1 || valuesFollow || hasFamiliarName(next);
  const isSetApart = next.line > row.line + 1 && filledIn(row).length <= 2;
  return valuesFollow && (isSetApart || (hasFamiliarName(next) && !hasFamiliarName(row)));
}

/** The line that names the columns among a file's first rows, none of them blank; 0 when the data starts at once. */
export function findHeaderLine(head: Row[]): number {
  const rows = head.filter((row) => !isRemark(row));
  const counts = rows.map((row) => filledIn(row).length).sort((a, b) => a - b);
  const typical = counts[Math.floor(counts.length * 0.75)] ?? 0;

  const index = rows.findIndex((row, at) => {
    const next = rows[at + 1];
    const filled = filledIn(row).length;
    const isShort = filled * 2 <= typical && (filled === 1 || !isHeaderLike(row) || row.cells.length < typical);
    if (isShort) return !rows.slice(at + 1).some((later) => isHeaderLike(later) && filledIn(later).length > filled);
    return !next || !standsAbove(row, next, rows.slice(at + 2, at + 7));
  });
  const first = rows[index];
  if (!first) return 0;
  const second = rows[index + 1]?.cells ?? first.cells;
  const valuesBelow = second.filter(isValue).length;
  const isData =
    first.cells.some((cell) => isAddress(textOf(cell))) ||
    (valuesBelow > 0 &&
      first.cells.filter(isValue).length >= valuesBelow &&
      isValue(first.cells.find((_, at) => isValue(second[at]))));
  return isData ? 0 : first.line;
}

const UNIT = /^(?:[([].{1,12}[)\]]|[-–%\p{Sc}]|kg|km|cm|mm|ml|°[CF]|EUR|USD|GBP|CHF|years|days|pcs)$/u;

/** A row of units under the header, told from data by the figures that follow in the same columns. */
export const isUnitsRow = (row: Row, next: Row | undefined) =>
  row.cells.every((cell, at) => isBlank(cell) || (UNIT.test(textOf(cell)) && /\d/.test(textOf(next?.cells[at]))));

const TOTAL = /^(grand |sub)?(totals?|totale|totaal|sum|summe|gesamt|итого|合计|合計)\s*:?$/i;

/** The word "Total" and nothing but figures. */
export function isTotalsRow(row: Row): boolean {
  const [label, ...figures] = filledIn(row);
  return TOTAL.test(textOf(label)) && figures.length > 0 && figures.every((cell) => /\d/.test(textOf(cell)));
}

import { splitRows } from "./delimited";
import { isHeaderLike, isRemark } from "./header";
import { isBlank } from "./rows";

const USUAL = ["\t", ";", ",", "|"];
/** Believed only when they divide every row alike. */
const UNUSUAL = ["\x1f", "\x01", "^", "~", ":"];
/** Stands for the separator of a file that has a single column. */
export const NO_SEPARATOR = "\x1e";
const ROWS_LOOKED_AT = 200;

/** From 0 to 1: how well `separator` explains the first rows. */
function fitOf(head: string, isWhole: boolean, separator: string): { fit: number; width: number } {
  const rows = splitRows(head, separator, isWhole)
    .rows.filter((row) => !row.cells.every(isBlank) && !isRemark(row))
    .slice(0, ROWS_LOOKED_AT);
  const start = rows.findIndex(({ cells }) => cells.length > 1);
  const first = rows[start];
  // Under the lone header "Amount", the comma of 1,5 separates nothing.
  if (!first || (start > 0 && !rows.slice(start, start + 10).some(isHeaderLike))) return { fit: 0, width: 1 };

  const table = rows.slice(start);
  const widths = table.map(({ cells }) => cells.length).filter((width) => width > 1);
  const countOf = (width: number) => widths.filter((other) => other === width).length;
  const width = [...new Set(widths)].reduce((best, next) => (countOf(next) > countOf(best) ? next : best));
  const misquoted = table.filter(({ cells }) => cells.some((cell) => /^".*"|"[;,|\t]|[;,|\t]"/.test(String(cell))));
  if (start > 0 && widths.length * 2 <= rows.length - Math.min(start - 1, 5)) return { fit: 0, width: 1 };
  const fit = (countOf(width) + widths.length - misquoted.length / 2) / (2 * rows.length);
  return { fit, width };
}

/** `head` is the start of the file, or all of it when `isWhole`. */
export function detectSeparator(head: string, isWhole: boolean): string {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  if (declared) return declared;
  const [best] = USUAL.map((separator) => ({ separator, ...fitOf(head, isWhole, separator) })).sort(
    (a, b) => b.fit - a.fit || b.width - a.width,
  );
  if (best && best.fit > 0) return best.separator;
  return UNUSUAL.find((separator) => fitOf(head, isWhole, separator).fit === 1) ?? NO_SEPARATOR;
}

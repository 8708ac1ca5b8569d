import { strToU8, zipSync } from "fflate";
import type { ReadingOptions } from "@/lib/model/import";
import { defaultPlan } from "@/lib/services/imports/default-plan";
import { entryReader } from "@/lib/services/imports/entries";
import type { Source } from "@/lib/services/imports/files/rows";
import { openTable } from "@/lib/services/imports/files/table";
import { surveyFile } from "@/lib/services/imports/survey";
import { Refusal } from "@/lib/services/imports/values/cell-reader";

/** A file in memory. Its pieces are small, so that they end in the middle of rows and of characters. */
export function sourceOf(content: string | Uint8Array, pieceBytes = 7): Source {
  const bytes = Buffer.from(content);
  return {
    size: bytes.length,
    async *read(start = 0, end = bytes.length) {
      for (let at = start; at < Math.min(end, bytes.length); at += pieceBytes) {
        yield bytes.subarray(at, Math.min(at + pieceBytes, end));
      }
    },
  };
}

/** What an import would make of a file with every column as a property, without a database. */
export async function readFile(content: string | Uint8Array, options: ReadingOptions = {}) {
  const source = sourceOf(content, content.length > 5000 ? 4096 : 7);
  const survey = await surveyFile(source, options);
  const plan = defaultPlan(survey, "profiles", [], {
    match: { column: survey.columns.length, property: "properties.none" },
  });
  const { destinations, read } = entryReader(plan, survey, "UTC", (name) => name);
  const records = [];
  const errors = [];
  for await (const rows of (await openTable(source, survey.layout)).batches) {
    for (const row of rows) {
      const entry = read(row, 0);
      if (entry instanceof Refusal) errors.push({ line: row.line, message: entry.reason });
      else records.push(Object.fromEntries(destinations.map(({ keys }, index) => [keys.at(-1), entry.values[index]])));
    }
  }
  return { survey, plan, records, errors };
}

/** A number with one of the cell styles of `workbook`. */
export const styled = (style: "date" | "dateTime" | "zip", value: number) => ({ style, value });
const STYLES = { date: 1, dateTime: 2, zip: 3 };

type SheetCell = string | number | boolean | null | ReturnType<typeof styled>;

/** An xlsx file with the given sheets, its texts in a shared table as Excel saves them. */
export function workbook(sheets: Record<string, SheetCell[][]>, { from1904 = false } = {}): Uint8Array {
  const texts: string[] = [];
  function cellXml(cell: SheetCell, reference: string): string {
    if (cell === null) return "";
    if (typeof cell === "string") return `<c r="${reference}" t="s"><v>${texts.push(cell) - 1}</v></c>`;
    if (typeof cell === "object") return `<c r="${reference}" s="${STYLES[cell.style]}"><v>${cell.value}</v></c>`;
    return `<c r="${reference}"${typeof cell === "boolean" ? ' t="b"' : ""}><v>${Number(cell)}</v></c>`;
  }
  const rowXml = (row: SheetCell[], index: number) =>
    `<row r="${index + 1}">${row.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (index + 1))).join("")}</row>`;
  const link = (id: string, type: string) =>
    `<Relationship Id="${id}" Type="http://example.com/${type}" Target="${id}.xml"/>`;
  const names = Object.keys(sheets);

  const parts: Record<string, string> = {
    "workbook.xml": `<workbook xmlns:r="r"><workbookPr date1904="${Number(from1904)}"/><sheets>${names.map((name, index) => `<sheet name="${name}" r:id="sheet${index}"/>`).join("")}</sheets></workbook>`,
    "_rels/workbook.xml.rels": `<Relationships>${names.map((_, index) => link(`sheet${index}`, "worksheet")).join("")}${link("texts", "sharedStrings")}${link("styles", "styles")}</Relationships>`,
    "styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy hh:mm"/><numFmt numFmtId="165" formatCode="00000"/></numFmts><cellXfs>${[0, 14, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
  };
  for (const [index, rows] of Object.values(sheets).entries()) {
    parts[`sheet${index}.xml`] = `<worksheet><sheetData>${rows.map(rowXml).join("")}</sheetData></worksheet>`;
  }
  parts["texts.xml"] = `<sst>${texts.map((text) => `<si><t>${text.replaceAll("&", "&amp;")}</t></si>`).join("")}</sst>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [`xl/${name}`, strToU8(xml)])));
}

import { InputError } from "@/lib/model/errors";
import type { DecimalMark, FileSurvey, ReadingOptions } from "@/lib/model/import";
import { ColumnTally } from "./column-survey";
import { type Source, unreadable } from "./files/rows";
import { openTable, type Table } from "./files/table";

/** Settles 1,234 and 1.234 by the file's other columns, or else by what its format implies. */
function decimalOfFile({ layout, exported, headers }: Table, tallies: ColumnTally[]) {
  const proven = new Set(tallies.flatMap((tally, column) => tally.provenDecimal(headers[column] ?? "") ?? []));
  return (disputed: string): DecimalMark | undefined => {
    if (exported) return "point";
    if (proven.size === 1) return [...proven][0];
    // Where the comma is the decimal mark, programs separate columns with semicolons.
    if (layout.separator === ",") return "point";
    return layout.separator === ";" || disputed.includes(",") || disputed.includes("€") ? undefined : "point";
  };
}

/**
 * Reads the whole file once, to learn its layout and what each column holds. An encoding that cannot be told is an
 * error unless `mayAssume`, which is for a user who will see the result before anything is stored.
 */
export async function surveyFile(source: Source, options: ReadingOptions, mayAssume = false): Promise<FileSurvey> {
  const table = await openTable(source, options);
  const { layout, rivalEncodings, notes } = table;
  if (rivalEncodings && !mayAssume) {
    const rivals = rivalEncodings.join(", ");
    throw InputError.at(
      ["encoding"],
      `The file is not UTF-8, and could be in any of ${rivals}. Name one with the option encoding, or save it as UTF-8`,
    );
  }

  const isJson = layout.format === "jsonl";
  const tallies: ColumnTally[] = [];
  const tallyOf = (column: number) => (tallies[column] ??= new ColumnTally({ isJson, exported: table.exported }));
  let rows = 0;
  let firstShortLine = 0;
  for await (const batch of table.batches) {
    rows += batch.length;
    const width = table.headers.length;
    for (const { line, cells, fault } of batch) {
      if (fault) continue;
      for (let column = 0; column < width; column++) tallyOf(column).add(cells[column], line);
      if (layout.format === "csv" && cells.length < width && table.headers[cells.length]) firstShortLine ||= line;
    }
  }
  if (table.headers.length === 0) throw unreadable("No line of the file is a JSON object with keys");
  if (firstShortLine)
    notes.push(`Some rows end early, the first on line ${firstShortLine}; their last columns count as empty.`);

  const decimal = decimalOfFile(table, tallies);
  const columns = table.headers.map((header, column) => {
    const tally = tallyOf(column);
    const found = tally.finish(header, decimal);
    if (!table.exported) notes.push(...tally.notesOn(found));
    return found;
  });
  return { layout, exported: table.exported, rows, columns, notes };
}

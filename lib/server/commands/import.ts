import path from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { z } from "zod";
import { InputError, parseInput } from "@/lib/model/errors";
import { readingOptions } from "@/lib/model/import";
import { parseJson } from "@/lib/model/json";
import { bundle, importBundle } from "@/lib/services/imports/bundle";
import { importByScript } from "@/lib/services/imports/drafts";
import { rejectedRowsCsv } from "@/lib/services/imports/history";
import { waitForImport } from "@/lib/services/imports/jobs";
import { loadImport, reportImport } from "@/lib/services/imports/records";
import { scriptOptions } from "@/lib/services/imports/script-plan";
import type { Portrait } from "@/lib/services/portrait";
import { defineCommand, flag, inColumns, kebab } from "./command";
import { openInput, STANDARD_STREAM, writeOutput } from "./files";
import { audit, COMMAND_LINE, withPortrait } from "./open";
import { counted, figure, printable, say, showProgress } from "./terminal";

const LOOK_EVERY_MS = 500;
const ERRORS_SHOWN = 10;

const script = scriptOptions.shape;
const reading = readingOptions.shape;

async function followImport(portrait: Portrait, id: string) {
  async function look(): Promise<void> {
    const { status, rowsDone, survey } = await loadImport(portrait, id);
    if (status === "running") showProgress(`${figure(rowsDone)} of ${counted(survey.rows, "row")}`);
    if (status === "finishing") showProgress("Bringing segments and scores up to date");
  }
  const timer = setInterval(() => portrait.keepRunning(look()), LOOK_EVERY_MS);
  await waitForImport(portrait, id).finally(() => clearInterval(timer));
  const { survey, plan, ...report } = await reportImport(portrait, id);
  return report;
}

function tell(report: Awaited<ReturnType<typeof followImport>>): void {
  const { kind, columns, notes, errors, imported, created, updated, unchanged, rejected } = report;
  const destinations = columns.map(({ header, property, type }): [string, string] => [
    printable(header),
    property ? `${property} (${type})` : "left out",
  ]);
  for (const line of [...inColumns(destinations).split("\n"), ...notes]) say(line);
  for (const { line, message } of errors.slice(0, ERRORS_SHOWN)) say(`Line ${line}: ${message}`);
  const outcome =
    kind === "events"
      ? `${counted(created, "new person", "new people")}, ${figure(unchanged)} already here`
      : `${figure(created)} created, ${figure(updated)} updated, ${figure(unchanged)} unchanged`;
  say(`Imported ${counted(imported, "row")} (${outcome}) and rejected ${figure(rejected)}`);
}

/** The importer's advice is worded for a query string. */
function inOptions(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const reword = (message: string) =>
    message.replace(/\b(dateOrder|decimal|encoding)=/g, (_, name) => `--${kebab(name)} `).replace("Send --", "Add --");
  throw new InputError(error.problems.map((problem) => ({ ...problem, message: reword(problem.message) })));
}

async function importDefinitions(portrait: Portrait, json: string): Promise<object> {
  const report = await importBundle(portrait, parseInput(bundle, parseJson(json)), COMMAND_LINE);
  for (const { change, kind, name } of report.changes) say(`  ${change} ${kind} "${name}"`);
  say(`Saved ${counted(report.changes.length, "definition")}; ${figure(report.unchanged)} had not changed`);
  return report;
}

export const importCommand = defineCommand({
  name: "import",
  summary: "Import people, events or definitions from a file",
  details: "Columns are named by their headers. Without options, a file is read as the app's wizard would propose.",
  positionals: ["file"],
  repeatable: ["map", "skip", "type", "consent", "product"],
  fields: {
    file: z.string().describe("CSV, Excel or JSON; - is standard input"),
    kind: z
      .enum(["profiles", "events", "definitions"])
      .default("profiles")
      .describe("KIND: profiles (the default), events, or a bundle of definitions"),
    idColumn: script.idColumn.describe("HEADER: The column that holds the profile's id"),
    matchColumn: script.matchColumn.describe("HEADER: Find people by this column's value"),
    matchProperty: script.matchProperty.describe("NAME: The property to compare that value with"),
    fillGaps: flag("Keep the values that people already have"),
    list: script.list.describe("ID: Add everyone to this list"),
    raiseEvents: flag("Run rules on the joins and exits of segments that follow"),
    timeColumn: script.timeColumn.describe("HEADER: For events: when they happened"),
    eventType: script.eventType.describe("TYPE: For events: their type"),
    scope: script.scope.describe("ID: For events: their scope"),
    product: script.product.describe("NAME:HEADER*HEADER: For events: a property that multiplies two columns"),
    map: script.map.describe("HEADER:PROPERTY: Send a column to another property"),
    skip: script.skip.describe("HEADER: Leave a column out"),
    type: script.type.describe("HEADER:TYPE: string, email, integer, double, boolean, date, list or json"),
    consent: script.consent.describe("HEADER:SCOPE/TYPE: Make a column a consent"),
    dateOrder: script.dateOrder.describe("ORDER: dmy or mdy"),
    decimal: script.decimal.describe("MARK: point or comma"),
    encoding: reading.encoding.describe("NAME: Such as windows-1252"),
    separator: reading.separator.describe("CHARACTER: One character, or tab"),
    sheet: reading.sheet.describe("NAME: A workbook's sheet"),
    headerLine: reading.headerLine.describe("NUMBER: The line that names the columns; 0 for none"),
    rejected: z.string().optional().describe("FILE: Write the rejected rows there, to mend and import again"),
    json: flag("Also print the report as JSON, on standard output"),
  },
  async run({ file, kind, fillGaps, rejected, json, ...options }) {
    const body = await openInput(file);
    const print = (report: object) => json && console.log(JSON.stringify(report));
    await withPortrait({ create: true }, async (portrait) => {
      if (kind === "definitions") return print(await importDefinitions(portrait, await text(body)));

      const fileName = file === STANDARD_STREAM ? "Standard input" : path.basename(file);
      const upload = { body, fileName, author: COMMAND_LINE, reading: readingOptions.parse(options) };
      const id = await importByScript(portrait, upload, { ...options, kind, overwrite: !fillGaps }).catch(inOptions);
      await audit(portrait, { category: "change", action: "Imported a file", subject: { kind: "import", id } });
      const report = await followImport(portrait, id);
      tell(report);
      print(report);
      if (rejected) {
        const rows = rejectedRowsCsv(portrait, await loadImport(portrait, id));
        await writeOutput(rejected, (output) => pipeline(rows, output));
      }
      if (report.status !== "done") throw new Error(report.error ?? "The import was cancelled in the app");
    });
  },
});

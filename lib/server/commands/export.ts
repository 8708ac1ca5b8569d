import { pipeline } from "node:stream/promises";
import { z } from "zod";
import { parseInput, within } from "@/lib/model/errors";
import { exportRequest } from "@/lib/model/export";
import { parseJson } from "@/lib/model/json";
import { exportNote } from "@/lib/services/audit/exports";
import { exportBundle } from "@/lib/services/exports/bundle";
import { exportFile } from "@/lib/services/exports/export";
import { defineCommand, UsageError } from "./command";
import { STANDARD_STREAM, writeOutput } from "./files";
import { audit, withPortrait } from "./open";
import { say } from "./terminal";

export const exportCommand = defineCommand({
  name: "export",
  summary: "Export people, events or definitions",
  details: "What is exported imports back unchanged. For events, a segment or list chooses whose events they are.",
  positionals: ["kind", "file"],
  repeatable: ["columns"],
  fields: {
    kind: z.enum(["profiles", "events", "definitions"]).describe("profiles, events or definitions"),
    file: z.string().default(STANDARD_STREAM).describe("Standard output unless named"),
    format: z.enum(["csv", "jsonl"]).optional().describe("FORMAT: csv, or jsonl, which a file so named also gets"),
    segment: z.string().optional().describe("ID: Only this segment's members"),
    list: z.string().optional().describe("ID: Only this list's members"),
    condition: z.string().optional().describe("JSON: Only those that match this condition"),
    columns: z.array(z.string()).optional().describe("NAMES: Only these properties or paths, between commas"),
    limit: z.coerce.number().optional().describe("NUMBER: At most so many"),
  },
  async run({ kind, file, ...options }) {
    const { format, condition, columns } = options;
    if (kind === "definitions" && Object.values(options).some((value) => value !== undefined)) {
      throw new UsageError("Definitions are exported whole, and take no options");
    }
    const request = parseInput(exportRequest, {
      ...options,
      format: format ?? (/\.(jsonl|ndjson)$/i.test(file) ? "jsonl" : "csv"),
      condition: condition && within(["condition"], () => parseJson(condition)),
      columns: columns?.flatMap((names) => names.split(",")),
    });
    await withPortrait({ create: false }, async (portrait) => {
      const pieces =
        kind === "definitions"
          ? [`${JSON.stringify(await exportBundle(portrait), null, 2)}\n`]
          : await exportFile(portrait, kind, request);
      const note = kind !== "definitions" && (await exportNote(portrait, request));
      await audit(portrait, { category: "export", action: `Exported ${kind}`, ...note });
      await writeOutput(file, (output) => pipeline(pieces, output));
    });
    if (file !== STANDARD_STREAM) say(`Exported the ${kind} to ${file}`);
  },
});

import { z } from "zod";
import { readingOptions } from "@/lib/model/import";
import { exportConfiguration, importConfiguration, oneShotExport } from "@/lib/model/transfer-configuration";
import { scriptOptions } from "@/lib/services/imports/script-plan";
import { type Documented, READ_PEOPLE, WRITE, WRITE_PEOPLE } from "../cxs/operation";

function configurationRoutes(path: string, noun: string, schema: z.ZodType): Documented[] {
  return [
    { method: "get", path, ...READ_PEOPLE, summary: `List the ${noun}s`, returns: z.array(schema) },
    { method: "post", path, ...WRITE, summary: `Create or replace an ${noun}`, body: schema, returns: schema },
    { method: "get", path: `${path}/:id`, ...READ_PEOPLE, summary: `Read an ${noun}`, returns: schema.optional() },
    { method: "delete", path: `${path}/:id`, ...WRITE, summary: `Delete an ${noun}` },
  ];
}

const importReport = z.looseObject({
  id: z.string(),
  status: z.string(),
  imported: z.int(),
  rejected: z.int(),
  errors: z.array(z.object({ line: z.int(), message: z.string() })),
  columns: z.array(
    z.looseObject({
      header: z.string(),
      property: z.string().nullable().describe("The path to use in a condition"),
      type: z.string(),
    }),
  ),
});

export const transferRoutes: Documented[] = [
  {
    method: "post",
    path: "/api/imports",
    ...WRITE_PEOPLE,
    summary: "Import profiles or events from a file",
    description: "CSV, TSV, xlsx or JSON Lines. While the import is still running, the status is 202.",
    query: scriptOptions.extend(readingOptions.shape).extend({
      wait: z.stringbool().optional().describe("true answers once the import has ended"),
    }),
    takes: { mediaType: "application/octet-stream", schema: z.file() },
    returns: importReport,
  },
  ...configurationRoutes("/cxs/importConfiguration", "import configuration", importConfiguration),
  {
    method: "post",
    path: "/cxs/importConfiguration/oneshot",
    ...WRITE_PEOPLE,
    summary: "Import a file as a configuration says",
    takes: { mediaType: "multipart/form-data", schema: z.object({ importConfigId: z.string(), file: z.file() }) },
    status: 200,
  },
  ...configurationRoutes("/cxs/exportConfiguration", "export configuration", exportConfiguration),
  {
    method: "post",
    path: "/cxs/exportConfiguration/oneshot",
    permission: "profiles:export",
    summary: "Download a segment's members as CSV",
    body: oneShotExport,
    gives: { mediaType: "text/csv" },
  },
];

import { Readable } from "node:stream";
import type { Context } from "hono";
import { z } from "zod";
import { parseInput, within } from "@/lib/model/errors";
import { exportRequest, exportSelection } from "@/lib/model/export";
import { importKind } from "@/lib/model/import";
import { formatInstant } from "@/lib/model/instant";
import { parseJson } from "@/lib/model/json";
import { exportNote } from "@/lib/services/audit/exports";
import { exportBundle } from "@/lib/services/exports/bundle";
import { describeExport, exportFile } from "@/lib/services/exports/export";
import { can } from "../access";
import { download } from "../downloads";
import { jsonBody, queryParams, readText } from "../input";
import { type Env, routes } from "../routes";

const KIND = "/:kind{profiles|events}";
const kindOf = (c: Context<Env>) => importKind.parse(c.req.param("kind"));

const several = z.union([z.string().transform((one) => [one]), z.array(z.string())]).optional();
const exportQuery = z.looseObject({
  condition: z.string().optional(),
  columns: several,
  ids: several,
  limit: z.coerce.number().optional(),
});

async function respond(c: Context<Env>, input: unknown): Promise<Response> {
  const { portrait } = c.var;
  const request = parseInput(exportRequest, input);
  c.set("audited", await exportNote(portrait, request));
  const fileName = `${request.segment ?? request.list ?? kindOf(c)}-${formatInstant(portrait.clock.now()).slice(0, 10)}`;
  return download(c, `${fileName}.${request.format}`, await exportFile(portrait, kindOf(c), request, c.req.raw.signal));
}

const canExport = can("profiles:export");

export const exportRoutes = routes()
  .post("/columns", canExport, jsonBody(exportSelection.extend({ kind: importKind })), async (c) => {
    const { kind, ...selection } = c.req.valid("json");
    return c.json(await describeExport(c.var.portrait, kind, selection, c.req.raw.signal));
  })
  .get("/definitions", can("definitions:read"), async (c) => {
    const bundle = await exportBundle(c.var.portrait);
    return download(
      c,
      `definitions-${bundle.exportedAt.slice(0, 10)}.json`,
      Readable.from([`${JSON.stringify(bundle, null, 2)}\n`]),
    );
  })
  .get(KIND, canExport, queryParams(exportQuery), (c) => {
    const { condition, ...query } = c.req.valid("query");
    return respond(c, { ...query, condition: condition && within(["condition"], () => parseJson(condition)) });
  })
  .post(KIND, canExport, async (c) => {
    // Only a form makes a browser save an answer as it arrives, so the JSON may also come as the field `request`.
    const text = await readText(c);
    const json = text.startsWith("request=") ? new URLSearchParams(text).get("request") : text.trim();
    return respond(c, parseJson(json || "{}"));
  });

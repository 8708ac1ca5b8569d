import type { Context } from "hono";
import { z } from "zod";
import { importKind, importPlan, isUnderWay, readingOptions } from "@/lib/model/import";
import { identifier } from "@/lib/model/item";
import { bundle, importBundle, previewBundle } from "@/lib/services/imports/bundle";
import { draftImport, importByScript, rereadDraft, startImport, type Upload } from "@/lib/services/imports/drafts";
import { cancelImport, deleteImport, rejectedRowsCsv } from "@/lib/services/imports/history";
import { waitForImport } from "@/lib/services/imports/jobs";
import { previewImport } from "@/lib/services/imports/preview";
import { importChoices } from "@/lib/services/imports/property-types";
import { listImports, loadImport, reportImport } from "@/lib/services/imports/records";
import { scriptOptions } from "@/lib/services/imports/script-plan";
import { can } from "../access";
import { download } from "../downloads";
import { jsonBody, queryParams } from "../input";
import { type Env, routes } from "../routes";
import { receivedFile } from "../uploads";

const fileQuery = readingOptions.extend({ fileName: identifier.optional() });
const scriptQuery = fileQuery.extend({ ...scriptOptions.shape, wait: z.stringbool().default(false) });
const draftQuery = fileQuery.extend({ kind: importKind.default("profiles"), list: identifier.optional() });
const pageQuery = z.object({
  offset: z.coerce.number().int().min(0).max(1e9).default(0),
  limit: z.coerce.number().int().min(1).max(200).default(50),
});
// Deleting needs another permission, so only the routes that check it may plan it.
const wizardPlan = importPlan.omit({ deleteColumn: true }).transform((plan) => ({ ...plan, deleteColumn: null }));

async function uploadOf(c: Context<Env>, query: z.output<typeof fileQuery>): Promise<Upload> {
  const { body, fileName } = await receivedFile(c);
  return { body, fileName: query.fileName || fileName || "Sent by script", author: c.var.actor.name, reading: query };
}

const canRead = can("profiles:read");
const canImport = can("profiles:write");

export const imports = routes()
  .get("/", canRead, queryParams(pageQuery), async (c) =>
    c.json(await listImports(c.var.portrait, c.req.valid("query"))),
  )
  .post("/", canImport, queryParams(scriptQuery), async (c) => {
    const query = c.req.valid("query");
    const id = await importByScript(c.var.portrait, await uploadOf(c, query), query);
    if (query.wait) await waitForImport(c.var.portrait, id, c.req.raw.signal);
    const { survey, plan, ...report } = await reportImport(c.var.portrait, id);
    if (report.status === "failed") return c.json({ ...report, errorMessage: report.error }, 500);
    return c.json(report, isUnderWay(report.status) ? 202 : 200);
  })
  .post("/drafts", canImport, queryParams(draftQuery), async (c) => {
    const query = c.req.valid("query");
    const id = await draftImport(c.var.portrait, await uploadOf(c, query), query.kind, query.list ?? null);
    return c.json(await reportImport(c.var.portrait, id), 201);
  })
  .post("/definitions/preview", can("definitions:read"), jsonBody(bundle), async (c) =>
    c.json(await previewBundle(c.var.portrait, c.req.valid("json"))),
  )
  .post("/definitions", can("definitions:write"), jsonBody(bundle), async (c) =>
    c.json(await importBundle(c.var.portrait, c.req.valid("json"), c.var.actor.name)),
  )
  .get("/choices", canRead, async (c) => c.json(await importChoices(c.var.portrait)))
  .get("/:id", canRead, async (c) => c.json(await reportImport(c.var.portrait, c.req.param("id"))))
  .post(
    "/:id/reading",
    canImport,
    jsonBody(z.object({ kind: importKind, reading: readingOptions.optional() })),
    async (c) => {
      const { kind, reading } = c.req.valid("json");
      return c.json(await rereadDraft(c.var.portrait, c.req.param("id"), kind, reading));
    },
  )
  .post("/:id/preview", canImport, jsonBody(wizardPlan), async (c) =>
    c.json(await previewImport(c.var.portrait, c.req.param("id"), c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/:id/start", canImport, jsonBody(wizardPlan), async (c) => {
    await startImport(c.var.portrait, c.req.param("id"), c.req.valid("json"));
    return c.body(null, 204);
  })
  .post("/:id/cancel", canImport, async (c) => {
    await cancelImport(c.var.portrait, c.req.param("id"));
    return c.body(null, 204);
  })
  .get("/:id/rejected", can("profiles:export"), async (c) => {
    const found = await loadImport(c.var.portrait, c.req.param("id"));
    return download(c, `${found.fileName.replace(/\.\w+$/, "")}-rejected.csv`, rejectedRowsCsv(c.var.portrait, found));
  })
  .delete("/:id", canImport, async (c) => {
    await deleteImport(c.var.portrait, c.req.param("id"));
    return c.body(null, 204);
  });

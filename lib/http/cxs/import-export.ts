import type { z } from "zod";
import { InputError } from "@/lib/model/errors";
import { storableText } from "@/lib/model/json";
import {
  type ConfigurationKind,
  type ExportConfiguration,
  exportConfiguration,
  type ImportConfiguration,
  importConfiguration,
  oneShotExport,
} from "@/lib/model/transfer-configuration";
import { exportOnce } from "@/lib/services/exports/one-shot";
import {
  deleteConfiguration,
  listConfigurations,
  readConfiguration,
  saveConfiguration,
} from "@/lib/services/imports/configurations";
import { importOnce, loadImportConfiguration } from "@/lib/services/imports/one-shot";
import { can } from "../access";
import { download } from "../downloads";
import { jsonBody } from "../input";
import { routes } from "../routes";
import { receivedFile } from "../uploads";

const configurations = (kind: ConfigurationKind, schema: z.ZodType<ImportConfiguration | ExportConfiguration>) =>
  routes()
    .get("/", can("profiles:read"), async (c) => c.json(await listConfigurations(c.var.portrait, kind)))
    .post("/", can("definitions:write"), jsonBody(schema), async (c) =>
      c.json(await saveConfiguration(c.var.portrait, c.req.valid("json"))),
    )
    .get("/:id", can("profiles:read"), async (c) => {
      const found = await readConfiguration(c.var.portrait, kind, c.req.param("id"));
      return found ? c.json(found) : c.body(null, 204);
    })
    .delete("/:id", can("definitions:write"), async (c) => {
      await deleteConfiguration(c.var.portrait, kind, c.req.param("id"));
      return c.body(null, 204);
    });

export const importExport = routes()
  .post("/importConfiguration/oneshot", can("profiles:write"), async (c) => {
    const { body, form, fileName = "Sent by script" } = await receivedFile(c);
    const field = form?.get("importConfigId");
    if (!field)
      throw InputError.at(["importConfigId"], "Send a multipart form with the fields importConfigId and file");
    const id = storableText(typeof field === "string" ? field : await field.text()).trim();
    const configuration = await loadImportConfiguration(c.var.portrait, id);
    const start = async () =>
      void (await importOnce(c.var.portrait, configuration, { body, fileName, author: c.var.actor.name }));
    return (configuration.hasDeleteColumn ? await can("profiles:erase")(c, start) : await start()) ?? c.body(null, 200);
  })
  .post("/exportConfiguration/oneshot", can("profiles:export"), jsonBody(oneShotExport), async (c) =>
    download(c, "profiles.csv", await exportOnce(c.var.portrait, c.req.valid("json"))),
  )
  .route("/importConfiguration", configurations("importConfig", importConfiguration))
  .route("/exportConfiguration", configurations("exportConfig", exportConfiguration));

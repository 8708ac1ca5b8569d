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
import { isAllowed } from "@/lib/services/accounts/permissions";
import { recordAudit } from "@/lib/services/audit/record";
import { exportOnce } from "@/lib/services/exports/one-shot";
import {
  deleteConfiguration,
  listConfigurations,
  readConfiguration,
  saveConfiguration,
} from "@/lib/services/imports/configurations";
import { importOnce, loadImportConfiguration } from "@/lib/services/imports/one-shot";
import { can, lacking } from "../access";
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
    const { portrait, actor } = c.var;
    if (configuration.hasDeleteColumn && !isAllowed(actor, "profiles:erase")) return lacking(c, "profiles:erase");
    await importOnce(portrait, configuration, { body, fileName, author: actor.name });
    if (configuration.hasDeleteColumn) {
      await recordAudit(portrait, {
        actor: actor.name,
        category: "erasure",
        action: "Deleted the profiles that a file marked",
      });
    }
    return c.body(null, 200);
  })
  .post("/exportConfiguration/oneshot", can("profiles:export"), jsonBody(oneShotExport), async (c) =>
    download(c, "profiles.csv", await exportOnce(c.var.portrait, c.req.valid("json"))),
  )
  .route("/importConfiguration", configurations("importConfig", importConfiguration))
  .route("/exportConfiguration", configurations("exportConfig", exportConfiguration));

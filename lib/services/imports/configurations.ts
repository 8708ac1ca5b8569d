// Unomi's stored import and export configurations.

import { readRejections } from "@/lib/db/imports/rejections";
import { isUnderWay } from "@/lib/model/import";
import { isObject, type Properties } from "@/lib/model/json";
import type { ConfigurationKind, ExportConfiguration, ImportConfiguration } from "@/lib/model/transfer-configuration";
import type { Portrait } from "../portrait";
import { asJson, type Import, toImport } from "./records";

const EXECUTIONS_SHOWN = 10;
const ERRORS_SHOWN = 200;

function statusOf({ status, counts }: Import): string {
  if (isUnderWay(status)) return "RUNNING";
  if (status === "done" && counts.rejected === 0) return "SUCCESS";
  return counts.imported > 0 ? "WITH_ERRORS" : "ERRORS";
}

/** A configuration's status and executions are read from the imports that were sent with it. */
async function withExecutions({ db }: Portrait, kind: string, id: string, body: unknown): Promise<Properties> {
  const where = { configurationId: id, startedAt: { not: null } };
  const orderBy = [{ startedAt: "desc" as const }, { id: "desc" as const }];
  const rows =
    kind === "importConfig" ? await db.prisma.import.findMany({ where, orderBy, take: EXECUTIONS_SHOWN }) : [];
  const imports = rows.map(toImport).reverse();
  const executions = [];
  for (const { id, status, startedAt, counts } of imports) {
    if (isUnderWay(status)) continue;
    const rejections = await readRejections(db, id, ERRORS_SHOWN);
    executions.push({
      date: startedAt?.getTime(),
      totalLinesNb: counts.imported + counts.rejected,
      successLinesNb: counts.imported,
      failureLinesNb: counts.rejected,
      errors: rejections.map(({ line, message }) => ({ lineNb: line, errorCode: message })),
    });
  }
  const latest = imports.at(-1);
  return { ...(isObject(body) && body), status: latest ? statusOf(latest) : null, executions };
}

export async function listConfigurations(portrait: Portrait, kind: ConfigurationKind): Promise<Properties[]> {
  const rows = await portrait.db.prisma.transferConfiguration.findMany({ where: { kind }, orderBy: { id: "asc" } });
  const configurations = [];
  for (const { id, body } of rows) configurations.push(await withExecutions(portrait, kind, id, body));
  return configurations;
}

export async function readConfiguration(portrait: Portrait, kind: ConfigurationKind, id: string) {
  const row = await portrait.db.prisma.transferConfiguration.findUnique({ where: { kind_id: { kind, id } } });
  return row ? withExecutions(portrait, kind, id, row.body) : undefined;
}

export async function saveConfiguration(portrait: Portrait, configuration: ImportConfiguration | ExportConfiguration) {
  const { itemType: kind, itemId: id } = configuration;
  const body = asJson(configuration);
  await portrait.db.prisma.transferConfiguration.upsert({
    where: { kind_id: { kind, id } },
    create: { kind, id, body },
    update: { body },
  });
  return withExecutions(portrait, kind, id, body);
}

export async function deleteConfiguration({ db }: Portrait, kind: ConfigurationKind, id: string): Promise<void> {
  await db.prisma.transferConfiguration.deleteMany({ where: { kind, id } });
  if (kind === "importConfig")
    await db.prisma.import.updateMany({ where: { configurationId: id }, data: { configurationId: null } });
}

import type { Import as ImportRow } from "@/lib/db/generated/client";
import { readRejections } from "@/lib/db/imports/rejections";
import { NotFoundError } from "@/lib/model/errors";
import { columnName, type FileSurvey, type ImportCounts, type ImportPlan, type ImportStatus } from "@/lib/model/import";
import { consentKey } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { pathTo } from "./paths";
import { valueTypeOf } from "./property-types";

/** An import whose file has been received and surveyed. */
export interface Import extends Omit<ImportRow, "status" | "survey" | "plan" | "counts"> {
  status: ImportStatus;
  survey: FileSurvey;
  plan: ImportPlan;
  counts: ImportCounts;
}

// Only this folder writes these columns, and always in these shapes.
export const toImport = (row: ImportRow) => row as unknown as Import;

/** Prisma takes only JSON without `undefined` in it. */
export const asJson = (value: object) => JSON.parse(JSON.stringify(value));

const SURVEYED = { status: { not: "uploading" } };

export async function loadImport({ db }: Portrait, id: string): Promise<Import> {
  const row = await db.prisma.import.findFirst({ where: { id, ...SURVEYED } });
  if (!row) throw new NotFoundError("There is no such import");
  return toImport(row);
}

/** The path by which a condition finds a column's values. */
function conditionPath({ kind, columns, idColumn, timeColumn, eventTypeColumn }: ImportPlan, column: number) {
  const { property, consent } = columns[column] ?? {};
  if (property) return property;
  if (consent) return `${pathTo("consents", consentKey(consent))}.status`;
  if (column === idColumn) return kind === "events" ? "profileId" : "itemId";
  if (kind === "events" && column === timeColumn) return "timeStamp";
  return kind === "events" && column === eventTypeColumn ? "eventType" : null;
}

export function summaryOf({
  id,
  fileName,
  size,
  author,
  status,
  error,
  survey,
  plan,
  counts,
  rowsDone,
  ...times
}: Import) {
  const { createdAt, endedAt } = times;
  return {
    id,
    kind: plan.kind,
    fileName,
    size,
    author,
    status,
    error,
    rows: survey.rows,
    rowsDone,
    ...counts,
    createdAt,
    endedAt,
  };
}

export async function listImports({ db }: Portrait, { offset, limit }: { offset: number; limit: number }) {
  const orderBy = [{ createdAt: "desc" as const }, { id: "desc" as const }];
  const rows = await db.prisma.import.findMany({ where: SURVEYED, orderBy, skip: offset, take: limit });
  return { list: rows.map(toImport).map(summaryOf), total: await db.prisma.import.count({ where: SURVEYED }) };
}

const ERRORS_IN_REPORT = 1000;

export async function reportImport(portrait: Portrait, id: string) {
  const found = await loadImport(portrait, id);
  const { survey, plan } = found;
  const rejections = found.counts.rejected > 0 ? await readRejections(portrait.db, id, ERRORS_IN_REPORT) : [];
  return {
    ...summaryOf(found),
    errors: rejections.map(({ line, message }) => ({ line, message })),
    columns: plan.columns.map(({ type, consent }, column) => ({
      header: columnName(survey, column),
      property: conditionPath(plan, column),
      ...valueTypeOf(consent ? "string" : type),
    })),
    products: plan.products.map(({ property, factors }) => ({
      property,
      factors: factors.map((column) => columnName(survey, column)),
    })),
    notes: survey.notes,
    survey,
    plan,
  };
}

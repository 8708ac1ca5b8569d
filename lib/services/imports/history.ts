// Imports once they are started: stopping them, their rejected rows, and how long anything is kept.

import { deleteRejectionsWith, readRejections } from "@/lib/db/imports/rejections";
import { ConflictError } from "@/lib/model/errors";
import { columnName, isUnderWay } from "@/lib/model/import";
import { DAY } from "@/lib/model/instant";
import { csvLines } from "../exports/csv";
import type { Portrait } from "../portrait";
import { type Cell, textOf } from "./files/rows";
import { type Import, loadImport, toImport } from "./records";
import { IMPORT_JOB, rowsOf } from "./run";
import { withoutPointZero } from "./values/cell-reader";
import { unguard } from "./values/words";
import { writeText } from "./values/written";

const KEEP_DRAFTS_MS = DAY;
const KEEP_REJECTIONS_MS = 7 * DAY;
const KEEP_HISTORY_MS = 365 * DAY;
const ENDED = ["done", "cancelled", "failed"];

/** Stops after the batch under way. The rows already in stay, and segments still follow them. */
export async function cancelImport(portrait: Portrait, id: string): Promise<void> {
  await loadImport(portrait, id);
  await portrait.db.prisma.import.updateMany({ where: { id, status: "running" }, data: { status: "finishing" } });
  await portrait.signals.send(IMPORT_JOB);
}

/** Removes a draft, or a line of the history with its rejected rows. What was imported stays. */
export async function deleteImport(portrait: Portrait, id: string): Promise<void> {
  const { status } = await loadImport(portrait, id);
  if (isUnderWay(status)) throw new ConflictError("This import is under way. Cancel it first");
  await portrait.db.prisma.import.deleteMany({ where: { id, status } });
}

const REJECTIONS_PER_QUERY = 2000;

/** The rejected rows as CSV that can be mended and imported again. The reason and line come after the file's columns. */
export async function* rejectedRowsCsv({ db }: Portrait, { id, survey }: Import): AsyncGenerator<string> {
  const headers = survey.columns.map((_, column) => columnName(survey, column));
  const separator = survey.layout.separator === ";" ? ";" : ",";
  const guarded = (cell = "") => (cell[0] === "'" || /^-[\d.,]+$/.test(cell) ? cell : writeText(cell));
  yield `\uFEFF${csvLines([[...headers.map(guarded), "Line", "Reason"]], separator)}`;
  for (let after = -1; ; ) {
    const rejections = await readRejections(db, id, REJECTIONS_PER_QUERY, after);
    const last = rejections.at(-1);
    if (!last) return;
    after = last.position;
    const rows = rejections.map(({ cells, line, message }) => [
      ...headers.map((_, column) => cells[column]),
      String(line),
      message,
      ...cells.slice(headers.length),
    ]);
    yield csvLines(
      rows.map((row) => row.map(guarded)),
      separator,
    );
  }
}

export async function expireImports({ db, clock }: Portrait): Promise<void> {
  const before = (age: number) => ({ lt: new Date(clock.now() - age) });
  const abandoned = { status: { in: ["uploading", "draft"] }, createdAt: before(KEEP_DRAFTS_MS) };
  await db.prisma.import.deleteMany({
    where: { OR: [abandoned, { status: { in: ENDED }, endedAt: before(KEEP_HISTORY_MS) }] },
  });
  await db.prisma.importRejection.deleteMany({ where: { import: { endedAt: before(KEEP_REJECTIONS_MS) } } });
}

/** Shorter than this, an identifier counts only as a whole cell: "7" is part of too much. */
const SHORTEST_PART = 6;

async function fileMentions(portrait: Portrait, found: Import, mentions: (cell: Cell) => boolean): Promise<boolean> {
  for await (const rows of rowsOf(portrait, found)) if (rows.some(({ cells }) => cells.some(mentions))) return true;
  return false;
}

/**
 * For erasure: deletes the rejected rows, and the files not yet started, that hold one of a person's ids or addresses.
 * The file of an import that is under way goes when it ends.
 */
export async function forgetInImports(portrait: Portrait, identifiers: string[]): Promise<void> {
  const whole = identifiers.map((text) => text.trim().toLowerCase()).filter(Boolean);
  const parts = whole.filter(({ length }) => length >= SHORTEST_PART);
  await deleteRejectionsWith(portrait.db, whole, parts);

  function mentions(cell: Cell): boolean {
    const text = withoutPointZero(unguard(textOf(cell))).toLowerCase();
    return whole.includes(text) || parts.some((part) => text.includes(part));
  }
  const { import: imports } = portrait.db.prisma;
  for (const draft of (await imports.findMany({ where: { status: "draft" } })).map(toImport)) {
    if (await fileMentions(portrait, draft, mentions))
      await imports.deleteMany({ where: { id: draft.id, status: "draft" } });
  }
}

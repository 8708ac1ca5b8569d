import { isTransient } from "@/lib/db/imports/failures";
import { dropMatches, indexMatches } from "@/lib/db/imports/matches";
import { InputError } from "@/lib/model/errors";
import type { Portrait } from "../portrait";
import { readWorkspace } from "../workspace/read";
import type { Batches } from "./files/rows";
import { openTable } from "./files/table";
import { matchRuleOf, prepareImport } from "./outcome";
import { asJson, type Import, loadImport, toImport } from "./records";
import { storeBatch } from "./store-batch";
import { uploadOf } from "./uploads";

export const IMPORT_JOB = "imports";

/** Few enough that tracking never waits long for the people in them. */
const MAX_BATCH_ROWS = 5000;

/** The rows of an import's file, from the one at position `from`. */
export async function* rowsOf({ db }: Portrait, found: Import, from = 0): Batches {
  const { batches } = await openTable(uploadOf(db, found), found.survey.layout);
  let toSkip = from;
  for await (const rows of batches) {
    for (let start = toSkip; start < rows.length; start += MAX_BATCH_ROWS)
      yield rows.slice(start, start + MAX_BATCH_ROWS);
    toSkip = Math.max(0, toSkip - rows.length);
  }
}

/** Says whether it reached the end of the file. */
async function storeRows(portrait: Portrait, running: Import, stopping: AbortSignal): Promise<boolean> {
  if (running.rowsDone === 0) {
    const rule = matchRuleOf(running.plan);
    if (rule) await indexMatches(portrait.db, running.id, rule);
  }
  const prepared = prepareImport(running, (await readWorkspace(portrait)).timeZone);
  let position = running.rowsDone;
  // The next batch is read while the database stores this one.
  let storing = Promise.resolve(true);
  try {
    for await (const rows of rowsOf(portrait, running, position)) {
      const batch = prepared.readBatch(rows, position);
      if (!(await storing) || stopping.aborted) return false;
      storing = storeBatch(portrait, running, prepared, batch, position).then((erased) => erased !== undefined);
      storing.catch(() => {});
      position += rows.length;
    }
    return await storing;
  } finally {
    await storing.catch(() => {});
  }
}

async function finish(portrait: Portrait, { id, survey, rowsDone, error }: Import, stopping: AbortSignal) {
  const { db, clock } = portrait;
  await db.prisma.importChunk.deleteMany({ where: { importId: id } });
  await dropMatches(db, id);
  if (stopping.aborted) return;

  const stopped = error === null ? "cancelled" : "failed";
  const columns = survey.columns.map((column) => ({
    ...column,
    examples: [],
    ambiguousDate: undefined,
    ambiguousNumber: undefined,
  }));
  const data = {
    status: rowsDone < survey.rows ? stopped : "done",
    endedAt: new Date(clock.now()),
    survey: asJson({ ...survey, columns }),
  };
  await db.prisma.import.update({ where: { id }, data });
}

/** Takes the oldest import under way as far as it goes, and says whether there was one. */
export async function runNextImport(portrait: Portrait, stopping: AbortSignal): Promise<boolean> {
  const imports = portrait.db.prisma.import;
  const row = await imports.findFirst({
    where: { status: { in: ["running", "finishing"] } },
    orderBy: [{ status: "asc" }, { startedAt: "asc" }, { id: "asc" }],
  });
  if (!row) return false;
  const next = toImport(row);
  const stop = (error: string | null) =>
    imports.updateMany({ where: { id: next.id, status: "running" }, data: { status: "finishing", error } });

  try {
    if (next.status === "running" && (await storeRows(portrait, next, stopping))) await stop(null);
  } catch (error) {
    if (isTransient(error)) throw error;
    portrait.log.error({ err: error, import: next.id }, "An import failed");
    await stop(
      error instanceof InputError ? error.message : "Something went wrong on the server; its log has the cause.",
    );
  }
  const stopped = await loadImport(portrait, next.id);
  if (stopped.status === "finishing") await finish(portrait, stopped, stopping);
  return true;
}

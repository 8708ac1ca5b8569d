import { addAbortListener } from "node:events";
import { isTransient } from "@/lib/db/imports/failures";
import { dropMatches, indexMatches } from "@/lib/db/imports/matches";
import { InputError } from "@/lib/model/errors";
import { rebuildEverything } from "../membership/rebuilds";
import type { Portrait } from "../portrait";
import type { Batches } from "./files/rows";
import { openTable } from "./files/table";
import { matchRuleOf, prepareImport } from "./outcome";
import { declareProperties } from "./property-types";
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
    await declareProperties(portrait, running);
    const rule = matchRuleOf(running.plan);
    if (rule) await indexMatches(portrait.db, running.id, rule);
  }
  const prepared = prepareImport(running, (await portrait.catalog.latest()).timeZone);
  let position = running.rowsDone;
  // The next batch is read while the database stores this one.
  let storing = Promise.resolve(true);
  try {
    for await (const rows of rowsOf(portrait, running, position)) {
      const batch = prepared.readBatch(rows, position);
      if (!(await storing) || stopping.aborted) return false;
      storing = storeBatch(portrait, running, prepared, batch, position);
      storing.catch(() => {});
      position += rows.length;
    }
    return await storing;
  } finally {
    await storing.catch(() => {});
  }
}

/** Says whether segments and scores have followed. A process that is told to stop does not wait to learn it. */
async function rebuild(portrait: Portrait, { plan, counts }: Import, stopping: AbortSignal): Promise<boolean> {
  if (counts.imported === 0) return true;
  const rebuilt = rebuildEverything(portrait, { raiseEvents: plan.raiseEvents });
  portrait.keepRunning(rebuilt);
  return new Promise((resolve, reject) => {
    const listener = addAbortListener(stopping, () => resolve(false));
    rebuilt.then(resolve, reject).finally(() => listener[Symbol.dispose]());
  });
}

async function finish(portrait: Portrait, finishing: Import, stopping: AbortSignal): Promise<void> {
  const { db, clock, closing } = portrait;
  const { id, survey, rowsDone, error } = finishing;
  await db.prisma.importChunk.deleteMany({ where: { importId: id } });
  await dropMatches(db, id);
  const isRebuilt = await rebuild(portrait, finishing, stopping);
  if (stopping.aborted || closing.aborted) return;

  const stopped = error === null ? "cancelled" : "failed";
  // What the survey quotes from the file is personal data too.
  const columns = survey.columns.map(({ ambiguousDate, ambiguousNumber, ...column }) => ({ ...column, examples: [] }));
  const data = {
    status: rowsDone < survey.rows ? stopped : "done",
    error:
      error ?? (isRebuilt ? null : "A segment or score could not be brought up to date yet. It is being tried again."),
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
    const { count } = await stop(
      error instanceof InputError ? error.message : "Something went wrong on the server; its log has the cause.",
    );
    if (count > 0) portrait.log.error({ err: error, import: next.id }, "An import failed");
  }
  const stopped = await loadImport(portrait, next.id);
  if (stopped.status === "finishing") await finish(portrait, stopped, stopping);
  return true;
}

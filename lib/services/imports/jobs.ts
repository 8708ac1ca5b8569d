import { setTimeout as sleep } from "node:timers/promises";
import { runExclusively } from "@/lib/db/locks";
import { isUnderWay } from "@/lib/model/import";
import { HOUR } from "@/lib/model/instant";
import type { Job } from "../jobs/job";
import type { Portrait } from "../portrait";
import { expireImports } from "./history";
import { loadImport } from "./records";
import { IMPORT_JOB, runNextImport } from "./run";

const LOOK_EVERY_MS = 5000;
const POLL_MS = 50;

/** Imports run one after another, so that two files with the same new person cannot both create them. */
async function runImports(portrait: Portrait, stopping: AbortSignal): Promise<void> {
  while (!stopping.aborted && (await runNextImport(portrait, stopping)));
}

export const importJobs: Job[] = [
  { name: IMPORT_JOB, everyMs: LOOK_EVERY_MS, run: runImports },
  { name: "expire-imports", everyMs: HOUR, run: expireImports },
];

/** Returns when the import has ended. While no job is at work the caller does the work; if it leaves, a job goes on. */
export async function waitForImport(portrait: Portrait, id: string, left?: AbortSignal) {
  const signal = left ? AbortSignal.any([left, portrait.closing]) : portrait.closing;
  for (let polls = 0; isUnderWay((await loadImport(portrait, id)).status); polls++) {
    await sleep(Math.min(polls * POLL_MS, 10 * POLL_MS), undefined, { signal });
    await runExclusively(portrait.db, IMPORT_JOB, signal, (stopping) => runNextImport(portrait, stopping));
  }
}

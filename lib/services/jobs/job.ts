import { runExclusively } from "@/lib/db/locks";
import type { Portrait } from "../portrait";

/**
 * Background work. What is left to do lives in the job's own tables, so `run` always picks up from there, also after a
 * crash. One process at a time runs a job.
 */
export interface Job {
  /** Also the signal that wakes it. */
  name: string;
  /** How often it looks for work unasked. */
  everyMs: number;
  /** Does all that is due, and returns early when `stopping` aborts. */
  run(portrait: Portrait, stopping: AbortSignal): Promise<void>;
}

/** Keeps a job going. The returned function stops it and waits for a run that is under way. */
export function startJob(portrait: Portrait, job: Job): () => Promise<void> {
  const stopping = new AbortController();
  const watched = portrait.activity.watchJob(job);
  const run = (signal: AbortSignal) => watched(() => job.run(portrait, signal));
  let running: Promise<void> | undefined;
  let wanted = false;

  async function runWhileWanted(): Promise<void> {
    while (wanted && !stopping.signal.aborted) {
      wanted = false;
      await runExclusively(portrait.db, job.name, stopping.signal, run).catch((error) =>
        portrait.log.error({ err: error, job: job.name }, "A background job failed and will run again"),
      );
    }
    running = undefined;
  }

  function wake(): void {
    wanted = true;
    running ??= runWhileWanted();
  }

  const stopListening = portrait.signals.on(job.name, wake);
  const timer = setInterval(wake, job.everyMs).unref();
  wake();

  return async () => {
    stopListening();
    clearInterval(timer);
    stopping.abort();
    await running;
  };
}

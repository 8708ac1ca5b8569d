import { readTicks } from "@/lib/db/membership/watch";
import { QUEUES, readBacklog } from "@/lib/db/system/backlog";
import { readStorage } from "@/lib/db/system/storage";
import { MINUTE } from "@/lib/model/instant";
import type { Portrait } from "../portrait";
import { VERSION } from "../server-info";
import type { JobState } from "./activity";
import { listProcesses } from "./processes";

/** Time is promised to move people within a minute. */
const CLOCK_LATE_MS = MINUTE;
const QUEUE_LATE_MS = {
  rebuilds: 10 * MINUTE,
  deliveries: 5 * MINUTE,
  imports: 60 * MINUTE,
  "bulk-changes": 60 * MINUTE,
};

/** How far the work in the background is behind. It is the same from every process. */
export async function readLag({ db, clock }: Portrait) {
  const now = clock.now();
  const [{ tickedAt = now }, backlog] = await Promise.all([readTicks(db), readBacklog(db.bounded(), new Date(now))]);
  const behind = (since: number, limitMs: number) => ({
    lagMs: Math.max(0, now - since),
    isLate: now - since > limitMs,
  });
  return {
    clock: behind(tickedAt, CLOCK_LATE_MS),
    queues: backlog
      .map(({ since, ...counts }) => ({ ...counts, ...behind(since?.getTime() ?? now, QUEUE_LATE_MS[counts.queue]) }))
      .sort((a, b) => QUEUES.indexOf(a.queue) - QUEUES.indexOf(b.queue)),
  };
}

/** Any process may run a job, so its state is pieced together from all of theirs. */
function combine(states: JobState[]): JobState[] {
  const jobs = new Map<string, JobState>();
  for (const state of states) {
    const known = jobs.get(state.name) ?? state;
    const { lastRun } = (state.lastRun?.endedAt ?? 0) > (known.lastRun?.endedAt ?? 0) ? state : known;
    jobs.set(state.name, { ...known, runningSince: known.runningSince ?? state.runningSince, lastRun });
  }
  return [...jobs.values()];
}

export async function systemStatus(portrait: Portrait) {
  const [lag, processes, database] = await Promise.all([
    readLag(portrait),
    listProcesses(portrait),
    readStorage(portrait.db.bounded()),
  ]);
  return {
    version: VERSION,
    now: portrait.clock.now(),
    ...lag,
    jobs: combine(processes.flatMap(({ jobs }) => jobs)),
    processes: processes.map(({ jobs, ...report }) => report),
    database,
  };
}

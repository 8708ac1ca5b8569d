import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { MINUTE } from "@/lib/model/instant";
import { asJson } from "../imports/records";
import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";
import { VERSION } from "../server-info";

const BEAT_MS = 10_000;
/** A process that has been silent for so long was killed, or cannot reach the database. */
export const SILENCE_MS = 3.5 * BEAT_MS;

const sampleOf = ({ activity, clock }: Portrait) => ({ at: clock.now(), ...activity.totals });

/** The samples of about the last minute, oldest first. */
const selfOf = perPortrait((portrait) => ({
  id: randomUUID(),
  startedAt: portrait.clock.now(),
  samples: [sampleOf(portrait)],
}));

function ownReport(portrait: Portrait) {
  const { id, startedAt, samples } = selfOf(portrait);
  const latest = sampleOf(portrait);
  const [earliest = latest] = samples;
  const lately = (figure: keyof typeof latest) => latest[figure] - earliest[figure];
  return {
    id,
    host: hostname(),
    pid: process.pid,
    version: VERSION,
    startedAt,
    memoryBytes: process.memoryUsage.rss(),
    writesWaiting: portrait.writes.depth,
    lastMinute: { requests: lately("requests"), failedRequests: lately("failedRequests"), events: lately("events") },
    jobs: [...portrait.activity.jobs.values()],
  };
}

export type ProcessReport = ReturnType<typeof ownReport>;

export async function beat(portrait: Portrait): Promise<void> {
  const self = selfOf(portrait);
  const { id } = self;
  const now = portrait.clock.now();
  self.samples = [...self.samples.filter(({ at }) => at > now - MINUTE), sampleOf(portrait)];
  const row = { seenAt: new Date(now), report: asJson(ownReport(portrait)) };
  const { process: processes } = portrait.db.prisma;
  await processes.upsert({ where: { id }, create: { id, ...row }, update: row });
  await processes.deleteMany({ where: { seenAt: { lt: new Date(now - SILENCE_MS) } } });
}

/** Tells the other processes how this one is doing, until the returned function is called. */
export function startHeartbeat(portrait: Portrait): () => Promise<void> {
  // A database that is away is reported by all that matters more.
  const note = (error: unknown) => portrait.log.debug({ err: error }, "Could not report this process");
  let beating: Promise<void> | undefined;
  function beatUnlessBusy(): void {
    beating ??= beat(portrait)
      .catch(note)
      .finally(() => (beating = undefined));
  }
  const timer = setInterval(beatUnlessBusy, BEAT_MS).unref();
  beatUnlessBusy();

  return async () => {
    clearInterval(timer);
    await beating;
    await portrait.db.prisma.process.deleteMany({ where: { id: selfOf(portrait).id } }).catch(note);
  };
}

/** This process as it is now, and the others as they last said. The oldest comes first. */
export async function listProcesses(portrait: Portrait): Promise<ProcessReport[]> {
  const own = ownReport(portrait);
  const rows = await portrait.db.prisma.process.findMany({
    where: { id: { not: own.id }, seenAt: { gte: new Date(portrait.clock.now() - SILENCE_MS) } },
  });
  // Only `beat` writes this column.
  const others = rows.map(({ report }) => report as unknown as ProcessReport);
  return [own, ...others].sort((a, b) => a.startedAt - b.startedAt || a.id.localeCompare(b.id));
}

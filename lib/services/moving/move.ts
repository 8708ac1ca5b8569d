import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { runExclusively } from "@/lib/db/locks";
import { DAY } from "@/lib/model/instant";
import { storableText } from "@/lib/model/json";
import { rebuildEverything } from "../membership/rebuilds";
import type { Portrait } from "../portrait";
import { moveDefinitions, movePersonas } from "./definitions";
import { moveEvents, moveSessions } from "./history";
import { moveAliases, moveProfiles } from "./people";
import { type Source, SourceTrouble } from "./source";

/** In this order: aliases need their profiles, and history needs aliases and rules. */
const STEPS = {
  definitions: moveDefinitions,
  personas: movePersonas,
  profiles: moveProfiles,
  aliases: moveAliases,
  sessions: moveSessions,
  events: moveEvents,
};
export type StepName = keyof typeof STEPS;

/** A later pass reads history from this long before the last one began, for sessions that were still going on. */
const OVERLAP_MS = DAY;
const RETRY_WAITS_MS = [1000, 5000, 15_000, 30_000, 60_000];
const MAX_KEY_LENGTH = 500;

const progressSchema = z.object({
  /** Of the pass that is under way, if one is. */
  startedAt: z.number().optional(),
  finished: z.array(z.string()).default([]),
  checkpoints: z.record(z.string(), z.string().optional()).default({}),
});
type Progress = z.output<typeof progressSchema>;

export interface Counts {
  read: number;
  /** New, or changed since they were last copied. */
  written: number;
  total: number;
}

export interface MoveOptions {
  /** Forgets how far earlier runs came. */
  fromStart?: boolean;
  pageSize?: number;
  retryWaitsMs?: number[];
  onProgress?(step: StepName, counts: Counts): void;
  /** Without counts for a step that an earlier run finished. */
  onFinished?(step: StepName, counts?: Counts): void;
  onNote?(note: string): void;
}

class Move {
  private readonly key;

  constructor(
    private readonly portrait: Portrait,
    private readonly source: Source,
    private readonly progress: Progress,
    private readonly options: MoveOptions,
  ) {
    this.key = { source: source.address };
  }

  private async save(): Promise<void> {
    const { key, progress } = this;
    await this.portrait.db.prisma.move.upsert({ where: key, create: { ...key, progress }, update: { progress } });
  }

  private async tryStep(name: StepName, counts: Counts): Promise<void> {
    const { portrait, source, progress, options } = this;
    const problems: { source: string; kind: string; id: string; reason: string }[] = [];
    const flush = () => portrait.db.prisma.moveProblem.createMany({ data: problems.splice(0), skipDuplicates: true });
    await STEPS[name]({
      portrait,
      source,
      pageSize: options.pageSize ?? 1000,
      checkpoint: progress.checkpoints[name],
      problem(kind, id, reason) {
        const shortId = storableText(String(id).slice(0, MAX_KEY_LENGTH));
        problems.push({ source: source.address, kind, id: shortId, reason: storableText(reason) });
      },
      advance: async ({ read, written, total, checkpoint }) => {
        await flush();
        progress.checkpoints[name] = checkpoint ?? progress.checkpoints[name];
        await this.save();
        Object.assign(counts, { read: counts.read + read, written: counts.written + written, total });
        options.onProgress?.(name, counts);
      },
    });
    await flush();
  }

  /** Trouble at the source is waited out, for as long as each new try gets something done. */
  private async runStep(name: StepName): Promise<Counts> {
    const { retryWaitsMs = RETRY_WAITS_MS, onNote } = this.options;
    let written = 0;
    for (let failures = 0; ; failures++) {
      const counts = { read: 0, written, total: 0 };
      try {
        await this.tryStep(name, counts);
        return counts;
      } catch (error) {
        if (!(error instanceof SourceTrouble)) throw error;
        if (counts.written > written) failures = 0;
        written = counts.written;
        const waitMs = retryWaitsMs[failures];
        if (waitMs === undefined) throw new Error(`${error.message}. Run the same command to go on.`);
        onNote?.(`${error.message}. Trying again in ${waitMs / 1000} s`);
        await sleep(waitMs);
      }
    }
  }

  async run(): Promise<void> {
    const { portrait, progress, options, key } = this;
    if (progress.startedAt === undefined) {
      // History before a checkpoint is not read again, so what was wrong with it still holds.
      const unread = progress.checkpoints.events || progress.checkpoints.sessions ? ["session", "event"] : [];
      await portrait.db.prisma.moveProblem.deleteMany({ where: { ...key, kind: { notIn: unread } } });
    }
    progress.startedAt ??= portrait.clock.now();

    for (const name of Object.keys(STEPS) as StepName[]) {
      const counts = progress.finished.includes(name) ? undefined : await this.runStep(name);
      if (counts) progress.finished.push(name);
      await this.save();
      options.onFinished?.(name, counts);
    }
    options.onNote?.("Working out segments and scores");
    if (!(await rebuildEverything(portrait))) options.onNote?.("A segment or score failed, and will be tried again");

    const since = new Date(progress.startedAt - OVERLAP_MS).toISOString();
    Object.assign(progress, { startedAt: undefined, finished: [], checkpoints: { sessions: since, events: since } });
    await this.save();
  }
}

/**
 * Copies all that the source has, runs no rule on it, and gives what could not be carried. A run that was cut short is
 * taken up where it stopped, and one after a finished run brings what is new.
 */
export async function moveFrom(portrait: Portrait, source: Source, options: MoveOptions = {}) {
  const { db, closing } = portrait;
  const where = { source: source.address };
  if ((await source.read(z.number(), "/profiles/count")) === undefined) {
    throw new Error(`There is no Unomi at ${source.address}: it has no route /cxs/profiles/count`);
  }
  const ran = await runExclusively(db, "move", closing, async () => {
    const stored = options.fromStart ? undefined : await db.prisma.move.findUnique({ where });
    await new Move(portrait, source, progressSchema.parse(stored?.progress ?? {}), options).run();
  });
  if (!ran) throw new Error("Another portrait migrate is at work on this database");
  const select = { kind: true, id: true, reason: true };
  return db.prisma.moveProblem.findMany({ where, select, orderBy: [{ kind: "asc" }, { id: "asc" }] });
}

import { setTimeout as sleep } from "node:timers/promises";
import { type Connections, sqlState } from "@/lib/db/database";
import { commitDrafts } from "@/lib/db/writes/commit";
import { type Draft, NeedsOwnDraft } from "@/lib/engine/draft";
import type { Asked, OutsideResult } from "@/lib/engine/questions";
import { messageOf, UnavailableError } from "@/lib/model/errors";
import { parseJson } from "@/lib/model/json";
import type { CatalogCache } from "../definitions/catalog-cache";
import type { Clock } from "../resources";
import { type Prepared, prepare } from "./prepare";
import { keysOf, type Task } from "./task";
import { watchUpcoming } from "./watch";

export const OUTSIDE_TIMEOUT_MS = 10_000;
const MAX_CONFLICTS = 60;

/** A deadlock, or two writes of one new key. Running again settles both. */
const PASSING_STATES = ["40P01", "40001", "23505"];
/** A fault in the data, which some one task is to blame for: bad values, a broken constraint, a limit. */
const DATA_STATES = /^(22|23|42|54)/;

export interface BatchSetting {
  connections: Connections;
  catalog: CatalogCache;
  clock: Clock;
  onCommitted(drafts: Draft[]): void;
  onError(error: unknown): void;
}

/** A task that must be run again, once `after` has happened. */
export interface Retry {
  task: Task;
  after?: Promise<unknown>;
}

async function doOutside(work: Asked<"outside">["work"]): Promise<OutsideResult> {
  const timeout = AbortSignal.timeout(OUTSIDE_TIMEOUT_MS);
  const givenUp = new Promise<never>((_, reject) => {
    timeout.addEventListener("abort", () => reject(new Error(`No answer within ${OUTSIDE_TIMEOUT_MS / 1000} seconds`)));
  });
  try {
    // The result comes from outside and may be stored, so it is read as any other JSON is.
    return { value: parseJson(JSON.stringify((await Promise.race([work(timeout), givenUp])) ?? null)) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** One shared commit. Every task is resolved, rejected, or handed back to be run again. */
export class Batch {
  private readonly unsettled: Set<Task>;
  private readonly pauses = new Map<Task, Promise<unknown>>();

  constructor(
    private readonly setting: BatchSetting,
    private readonly groups: Task[][],
  ) {
    this.unsettled = new Set(groups.flat());
  }

  async run(): Promise<Retry[]> {
    try {
      await this.attempt();
    } catch (error) {
      this.recoverFrom(error);
    }
    return [...this.unsettled].map((task) => ({ task, after: this.pauses.get(task) }));
  }

  private async attempt(): Promise<void> {
    const { connections, catalog: cache, clock } = this.setting;
    const { catalog, epoch } = cache.cached;
    const moment = { now: clock.now(), timeZone: catalog.timeZone };
    const prepared = await connections.onOne((db) => prepare(db, this.groups, catalog, moment));
    const ready = this.apart(prepared.filter((group) => this.isReady(group)));

    for (const { draft } of ready) watchUpcoming(draft, catalog);
    this.resolve(ready.filter(({ draft }) => !draft.hasChanges));
    let writing = ready.filter(({ draft }) => draft.hasChanges);
    while (writing.length > 0) {
      const commit = await commitDrafts(
        connections,
        writing.map(({ draft }) => draft),
        epoch,
      );
      if (commit.outcome === "committed") return this.resolve(writing);
      if (commit.outcome === "stale") return void (await cache.snapshot());
      for (const { tasks, draft } of writing) if (commit.losers.includes(draft)) this.backOff(tasks, keysOf(draft));
      writing = writing.filter(({ draft }) => !commit.losers.includes(draft));
    }
  }

  /** A task that fails or must wait has left its group's draft half changed, so the others are run again without it. */
  private isReady(group: Prepared): group is Prepared & { state: "ready" } {
    if (group.state === "failed") {
      const { task, error } = group;
      if (error instanceof NeedsOwnDraft && !task.alone) task.alone = true;
      else this.reject(task, error);
    }
    if (group.state === "waiting") {
      const { task, key, work } = group;
      this.pauses.set(
        task,
        doOutside(work).then((result) => task.outside.set(key, result)),
      );
    }
    return group.state === "ready";
  }

  /** Two groups may turn out to concern one person. The later is run again, now known to belong with the first. */
  private apart<Group extends Prepared>(groups: Group[]): Group[] {
    const claimed = new Set<string>();
    return groups.filter(({ tasks, draft }) => {
      const keys = keysOf(draft);
      const overlaps = keys.some((key) => claimed.has(key));
      for (const key of keys) {
        if (!overlaps) claimed.add(key);
        else for (const task of tasks) task.keys.add(key);
      }
      return !overlaps;
    });
  }

  private backOff(tasks: Task[], keys: string[] = []): void {
    const conflicts = Math.max(...tasks.map((task) => ++task.conflicts));
    const pause = conflicts > 1 ? sleep(Math.random() * Math.min(conflicts * 4, 50)) : undefined;
    for (const task of tasks) {
      for (const key of keys) task.keys.add(key);
      if (task.conflicts > MAX_CONFLICTS)
        this.reject(task, new UnavailableError("Too many writes to this person at once"));
      else if (pause && !this.pauses.has(task)) this.pauses.set(task, pause);
    }
  }

  private recoverFrom(error: unknown): void {
    const tasks = [...this.unsettled].filter((task) => !this.pauses.has(task));
    const state = sqlState(error) ?? "";
    const isPassing = PASSING_STATES.includes(state);
    if (isPassing && tasks.every(({ conflicts }) => conflicts < 3)) this.backOff(tasks);
    else if (!isPassing && !DATA_STATES.test(state) && !(error instanceof RangeError)) {
      // The commit may have gone through just as the connection broke, so nothing is tried again.
      this.setting.onError(error);
      for (const task of tasks) this.reject(task, new UnavailableError("The database cannot be reached just now"));
    } else if (tasks.length > 1) for (const task of tasks) task.alone = true;
    else if (isPassing) this.backOff(tasks);
    else for (const task of tasks) this.reject(task, error);
  }

  private resolve(groups: (Prepared & { state: "ready" })[]): void {
    this.setting.onCommitted(groups.map(({ draft }) => draft));
    for (const { tasks, results } of groups) {
      for (const [index, task] of tasks.entries()) {
        this.unsettled.delete(task);
        task.resolve(results[index]);
      }
    }
  }

  private reject(task: Task, error: unknown): void {
    this.unsettled.delete(task);
    task.reject(error);
  }
}

import { UnavailableError } from "@/lib/model/errors";
import { Batch, type BatchSetting } from "./batch";
import type { Task, Work } from "./task";

/** One batch is prepared while another waits for its commit. */
const LANES = 2;
const MAX_BATCH_SIZE = 200;
/** A batch that has run this long may be stuck behind a lock, and no longer keeps a smaller one from starting. */
const PATIENCE_MS = 50;
export const MAX_WAITING = 5000;

/**
 * The way in which people are changed. Tasks that arrive while a commit is under way share the next one, a lone task
 * waits for nothing, and tasks about the same person keep their order.
 */
export class WriteQueue {
  private waiting: Task[] = [];
  private readonly busy = new Set<string>();
  /** For each batch under way, how many tasks must be waiting for another to start beside it. */
  private readonly running = new Set<{ company: number }>();
  private isScheduled = false;
  private readonly whenIdle: (() => void)[] = [];

  constructor(private readonly setting: BatchSetting) {}

  /** How many tasks wait for a batch. */
  get depth(): number {
    return this.waiting.length;
  }

  /** Resolves once the work's changes are committed. `keys` name whom it concerns, as far as that is known. */
  submit<Result>(keys: string[], work: Work<Result>): Promise<Result> {
    if (this.waiting.length >= MAX_WAITING) return Promise.reject(new UnavailableError("The server is overloaded"));
    return new Promise((resolve, reject) => {
      this.waiting.push({
        keys: new Set(keys),
        work,
        resolve,
        reject,
        conflicts: 0,
        alone: false,
        outside: new Map(),
        paused: false,
      });
      this.schedule();
    });
  }

  /** Resolves when nothing is waiting or under way. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.whenIdle.push(resolve);
      this.schedule();
    });
  }

  /** Waits for the end of this turn of the event loop, so that requests read in the same turn go together. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      while (this.isWorthStarting()) {
        const groups = this.take();
        if (groups.length === 0) break;
        this.run(groups);
      }
      if (this.running.size === 0 && this.waiting.length === 0)
        for (const resolve of this.whenIdle.splice(0)) resolve();
    });
  }

  /** A batch has a fixed cost, so a trickle of small ones beside a large one would only slow that down. */
  private isWorthStarting(): boolean {
    return this.running.size < LANES && [...this.running].every(({ company }) => this.waiting.length >= company);
  }

  /** The next batch: groups of tasks, such that tasks which share a key are in one group. */
  private take(): Task[][] {
    const groups: Task[][] = [];
    const groupByKey = new Map<string, Task[]>();
    const heldBack = new Set<string>();
    let size = 0;

    this.waiting = this.waiting.filter((task) => {
      if (size >= MAX_BATCH_SIZE) return true;
      const keys = [...task.keys];
      const [group = [], another] = new Set(keys.flatMap((key) => (groupByKey.has(key) ? [groupByKey.get(key)] : [])));
      const mustWait = task.paused || another || (task.alone && size > 0);
      if (mustWait || keys.some((key) => this.busy.has(key) || heldBack.has(key))) {
        for (const key of keys) heldBack.add(key);
        return true;
      }
      if (group.push(task) === 1) groups.push(group);
      for (const key of keys) groupByKey.set(key, group);
      size = task.alone ? MAX_BATCH_SIZE : size + 1;
      return false;
    });
    return groups;
  }

  private async run(groups: Task[][]): Promise<void> {
    const keys = groups.flat().flatMap((task) => [...task.keys]);
    const lane = { company: groups.length / 2 };
    this.running.add(lane);
    const patience = setTimeout(() => {
      lane.company = 0;
      this.schedule();
    }, PATIENCE_MS);
    for (const key of keys) this.busy.add(key);

    const retries = await new Batch(this.setting, groups).run();
    for (const { task, after } of retries) {
      task.paused = after !== undefined;
      after?.then(() => {
        task.paused = false;
        this.schedule();
      });
    }
    this.waiting.unshift(...retries.map(({ task }) => task));
    for (const key of keys) this.busy.delete(key);
    clearTimeout(patience);
    this.running.delete(lane);
    this.schedule();
  }
}

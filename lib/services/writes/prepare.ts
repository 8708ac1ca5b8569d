import type { Moment } from "@/lib/conditions/date-math";
import type { Queryable } from "@/lib/db/database";
import { answerAll, type StoreQuestion } from "@/lib/db/writes/answers";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { Draft } from "@/lib/engine/draft";
import type { Asked } from "@/lib/engine/questions";
import { INSTRUMENTS } from "./instruments";
import type { Task } from "./task";

/** How far the tasks of one group got on their shared draft. */
export type Prepared = { tasks: Task[]; draft: Draft } & (
  | { state: "ready"; results: unknown[] }
  | { state: "failed"; task: Task; error: unknown }
  | { state: "waiting"; task: Task; key: string; work: Asked<"outside">["work"] }
);

function* prepareGroup(tasks: Task[], draft: Draft, catalog: Catalog): Generator<StoreQuestion, Prepared, unknown> {
  const results: unknown[] = [];
  for (const task of tasks) {
    try {
      const timesAsked = new Map<string, number>();
      const steps = task.work(draft, catalog);
      let step = steps.next();
      while (!step.done) {
        const question = step.value;
        if (question.kind !== "outside") {
          step = steps.next(yield question);
          continue;
        }
        const times = (timesAsked.get(question.asks.key) ?? 0) + 1;
        timesAsked.set(question.asks.key, times);
        const key = `${question.asks.key}#${times}`;
        if (!task.outside.has(key)) return { tasks, draft, state: "waiting", task, key, work: question.asks.work };
        step = steps.next(task.outside.get(key));
      }
      results.push(step.value);
    } catch (error) {
      return { tasks, draft, state: "failed", task, error };
    }
  }
  return { tasks, draft, state: "ready", results };
}

/** Runs each group's tasks in turn on a draft of its own. The groups advance in step, so they share their queries. */
export async function prepare(db: Queryable, groups: Task[][], catalog: Catalog, moment: Moment): Promise<Prepared[]> {
  const runs = groups.map((tasks) => {
    const steps = prepareGroup(tasks, new Draft(moment, INSTRUMENTS), catalog);
    return { steps, step: steps.next() };
  });
  for (;;) {
    const asking = runs.flatMap((run) => (run.step.done ? [] : [{ run, question: run.step.value }]));
    if (asking.length === 0) return runs.flatMap(({ step }) => (step.done ? [step.value] : []));
    const answers = await answerAll(
      db,
      asking.map(({ question }) => question),
      moment,
    );
    for (const [index, { run }] of asking.entries()) run.step = run.steps.next(answers[index]);
  }
}

import type { Queryable } from "@/lib/db/database";
import { answerAll } from "@/lib/db/writes/answers";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { Draft } from "@/lib/engine/draft";
import type { Portrait } from "../portrait";
import { INSTRUMENTS } from "./instruments";
import type { Work } from "./task";

/** Runs work against the store as it is, and stores nothing. Plugins' own I/O is not done either. */
export async function rehearse<Result>(
  db: Queryable,
  draft: Draft,
  catalog: Catalog,
  work: Work<Result>,
): Promise<Result> {
  const steps = work(draft, catalog);
  let step = steps.next();
  while (!step.done) {
    const question = step.value;
    const [answer] =
      question.kind === "outside"
        ? [{ error: "This action calls another system, which a rehearsal does not do" }]
        : await answerAll(db, [question], draft.moment);
    step = steps.next(answer);
  }
  return step.value;
}

/** The same under today's definitions and clock. */
export async function rehearseNow<Result>(portrait: Portrait, work: Work<Result>): Promise<Result> {
  const catalog = await portrait.catalog.latest();
  return rehearse(
    portrait.db,
    new Draft({ now: portrait.clock.now(), timeZone: catalog.timeZone }, INSTRUMENTS),
    catalog,
    work,
  );
}

import type { Queryable } from "@/lib/db/database";
import { addRuleFigures } from "@/lib/db/rule-statistics";
import type { RuleFigures } from "@/lib/engine/draft";
import { HOUR } from "@/lib/model/instant";
import type { Clock } from "../resources";

const FLUSH_AFTER_MS = 5000;

/** Sums what rules did in memory and stores it every few seconds, so that tracking never waits for it. */
export class RuleCounter {
  private figures = new Map<string, RuleFigures>();
  private timer?: NodeJS.Timeout;
  private flushing: Promise<void> = Promise.resolve();

  constructor(
    private readonly db: Queryable,
    private readonly clock: Clock,
    private readonly onError: (error: unknown) => void,
  ) {}

  add(figures: ReadonlyMap<string, RuleFigures>): void {
    for (const [ruleId, more] of figures) {
      const sum = this.figures.get(ruleId);
      if (!sum) this.figures.set(ruleId, more);
      else {
        sum.executions += more.executions;
        sum.failures += more.failures;
        sum.conditionsTime += more.conditionsTime;
        sum.actionsTime += more.actionsTime;
      }
    }
    if (figures.size > 0) this.timer ??= setTimeout(() => this.flush(), FLUSH_AFTER_MS).unref();
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { figures } = this;
    this.figures = new Map();
    const hour = new Date(Math.floor(this.clock.now() / HOUR) * HOUR);
    this.flushing = this.flushing.then(() => addRuleFigures(this.db, figures, hour)).catch(this.onError);
    return this.flushing;
  }
}

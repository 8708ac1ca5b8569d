import { Counter, Histogram, Registry } from "prom-client";
import type { Draft } from "@/lib/engine/draft";
import { messageOf } from "@/lib/model/errors";
import type { Clock } from "../resources";

/** `tracking` is what visitors call; `cxs` the rest of Unomi's API. */
export type Area = "tracking" | "cxs" | "api" | "pages";

export interface JobState {
  name: string;
  everyMs: number;
  runningSince?: number;
  lastRun?: { endedAt: number; tookMs: number; error?: string };
}

const SECONDS = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

/** What this process has done since it started. Noting something is a few additions in memory. */
export class Activity {
  readonly registry = new Registry();
  readonly jobs = new Map<string, JobState>();
  readonly totals = { requests: 0, failedRequests: 0, events: 0, refusedEvents: 0, commits: 0 };

  private readonly requests = new Histogram({
    name: "portrait_request_duration_seconds",
    help: "Time from a request's arrival to the end of its answer",
    labelNames: ["area", "status"],
    buckets: SECONDS,
    registers: [this.registry],
  });

  private readonly jobRuns = new Counter({
    name: "portrait_job_runs_total",
    help: "Runs of background jobs",
    labelNames: ["task", "outcome"],
    registers: [this.registry],
  });

  private readonly jobTime = new Counter({
    name: "portrait_job_seconds_total",
    help: "Time spent in background jobs",
    labelNames: ["task"],
    registers: [this.registry],
  });

  constructor(private readonly clock: Clock) {}

  answered(area: Area, status: number, tookMs: number): void {
    this.totals.requests++;
    if (status >= 500) this.totals.failedRequests++;
    this.requests.observe({ area, status }, tookMs / 1000);
  }

  committed(drafts: Draft[]): void {
    this.totals.commits++;
    for (const { events, refusals } of drafts) {
      this.totals.events += events.length;
      this.totals.refusedEvents += refusals.length;
    }
  }

  /** Returns the function through which each run of the job is to be made. */
  watchJob({ name, everyMs }: JobState): (run: () => Promise<void>) => Promise<void> {
    const state: JobState = { name, everyMs };
    this.jobs.set(name, state);
    // Prometheus keeps the label "job" for itself.
    const task = name;
    this.jobRuns.inc({ task, outcome: "failed" }, 0);

    return async (run) => {
      const start = performance.now();
      let error: string | undefined;
      state.runningSince = this.clock.now();
      try {
        await run();
      } catch (cause) {
        error = messageOf(cause).trim() || "It gave no reason";
        throw cause;
      } finally {
        const tookMs = performance.now() - start;
        state.runningSince = undefined;
        state.lastRun = { endedAt: this.clock.now(), tookMs, error };
        this.jobRuns.inc({ task, outcome: error ? "failed" : "done" });
        this.jobTime.inc({ task }, tookMs / 1000);
      }
    };
  }
}

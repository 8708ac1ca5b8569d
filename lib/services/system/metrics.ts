import { Counter, collectDefaultMetrics, Gauge, Registry } from "prom-client";
import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";
import { VERSION } from "../server-info";
import { readLag } from "./status";

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

/** Node's own figures take a timer and an observer to keep, so they start with the first scrape. */
const nodeMetrics = perPortrait(() => {
  const register = new Registry();
  collectDefaultMetrics({ register });
  return register;
});

/** Figures that are kept elsewhere, as they stand now. */
async function currentMetrics(portrait: Portrait): Promise<Registry> {
  const { activity, db, writes } = portrait;
  const registry = new Registry();
  const about = (name: string, help: string) => ({ name: `portrait_${name}`, help, registers: [registry] });
  const gauge = (name: string, help: string, ...labelNames: string[]) =>
    new Gauge({ ...about(name, help), labelNames });
  const total = (name: string, help: string, count: number) => new Counter(about(`${name}_total`, help)).inc(count);

  gauge("info", "The version of this process", "version").set({ version: VERSION }, 1);
  total("events", "Events stored by tracking and rules", activity.totals.events);
  total("refused_events", "Events that were refused", activity.totals.refusedEvents);
  total("commits", "Shared commits of changes to people", activity.totals.commits);
  gauge("writes_waiting", "Changes to people that wait for a commit").set(writes.depth);

  const connections = gauge("database_connections", "Connections, and callers who wait for one", "pool", "state");
  for (const [pool, { totalCount, idleCount, waitingCount }] of Object.entries({
    general: db.pool,
    tracking: db.tracking.pool,
    reports: db.reports,
    downloads: db.downloads,
  })) {
    connections.set({ pool, state: "busy" }, totalCount - idleCount);
    connections.set({ pool, state: "idle" }, idleCount);
    connections.set({ pool, state: "waiting" }, waitingCount);
  }

  const { clock, queues } = await readLag(portrait);
  gauge("clock_lag_seconds", "Time since segments last followed the clock").set(clock.lagMs / 1000);
  const waiting = gauge("queue_waiting", "Background work that is due or under way", "queue");
  const failing = gauge("queue_failing", "Background work whose last try failed", "queue");
  const lag = gauge("queue_lag_seconds", "Age of the oldest work that is due or under way", "queue");
  for (const { queue, ...figures } of queues) {
    waiting.set({ queue }, figures.waiting);
    failing.set({ queue }, figures.failing);
    lag.set({ queue }, figures.lagMs / 1000);
  }
  return registry;
}

/** In Prometheus's text format. */
export async function readMetrics(portrait: Portrait): Promise<string> {
  return Registry.merge([portrait.activity.registry, await currentMetrics(portrait), nodeMetrics(portrait)]).metrics();
}

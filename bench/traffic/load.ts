import { setTimeout as sleep } from "node:timers/promises";
import { percentile } from "../figures";
import { Connection } from "./connection";
import type { Visitors } from "./visitors";

/** Visits under way for each connection, so that a person's next request does not follow their last at once. */
const VISITS_EACH = 8;

export interface Load {
  connections?: number;
  /** Requests a second. Without it, each connection sends as fast as it is answered. */
  rate?: number;
  until: Promise<unknown>;
}

export interface Traffic {
  requests: number;
  failures: number;
  perSecond: number;
  /** In milliseconds. */
  mean: number;
  p50: number;
  p99: number;
}

export const seconds = (count: number) => sleep(count * 1000);

export async function sendTraffic(url: URL, visitors: Visitors, { connections = 64, rate, until }: Load) {
  const lines = Array.from({ length: connections }, () => new Connection(url));
  await Promise.all(lines.map((line) => line.open()));
  const latencies: number[] = [];
  let [failures, isOver] = [0, false];
  const started = performance.now();

  async function drive(connection: Connection, index: number): Promise<void> {
    const visits = Array.from({ length: VISITS_EACH }, () => visitors.arrive());
    for (let turn = index; !isOver; turn += connections) {
      const due = rate ? started + (turn * 1000) / rate : performance.now();
      const isEarly = due > performance.now();
      if (isEarly) await sleep(due - performance.now());
      // A request that had to wait for the one before it counts from when it was due.
      const sent = isEarly ? performance.now() : due;
      const visit = visits.shift() ?? visitors.arrive();
      if (await visitors.step(visit, (request) => connection.send(request))) latencies.push(performance.now() - sent);
      else failures++;
      visits.push(visit.requestsLeft > 0 ? visit : visitors.arrive());
    }
    connection.close();
  }

  await Promise.all([...lines.map(drive), until.finally(() => (isOver = true))]);
  return {
    requests: latencies.length,
    failures,
    perSecond: (latencies.length * 1000) / (performance.now() - started),
    mean: latencies.reduce((sum, latency) => sum + latency, 0) / latencies.length,
    p50: percentile(latencies, 50),
    p99: percentile(latencies, 99),
  } satisfies Traffic;
}

import { type Figure, inTurns } from "../figures";
import { cpuSecondsOf, peakMemoryOf, type Server, startBaseline } from "../processes";
import { type Served, saveAll, settle } from "../store";
import { UNCONCERNED_DEFINITIONS } from "../store/definitions";
import { HEAVY_VISITOR } from "../store/people";
import { type Load, seconds, sendTraffic } from "../traffic/load";
import { checkStored } from "../traffic/verify";
import { type Audience, Visitors } from "../traffic/visitors";

const [WARM_UP_SECONDS, ROUND_SECONDS, ROUNDS] = [20, 5, 3];
const IDLE_SECONDS = 30;

/** Traffic to one server. Any request that fails ends the benchmark. */
export function trafficTo(server: Server, audience: Audience) {
  const url = new URL(server.url);
  const visitors = new Visitors(url, audience);
  async function send(load: Partial<Load> = {}) {
    const traffic = await sendTraffic(url, visitors, { until: seconds(ROUND_SECONDS), ...load });
    if (traffic.failures > 0) throw new Error(`${traffic.failures} requests failed`);
    return traffic;
  }
  return {
    visitors,
    send,
    warmUp: () => send({ until: seconds(WARM_UP_SECONDS) }),
    throughput: async () => (await send()).perSecond,
  };
}

async function expectAllStored(server: Server, visitors: Visitors, since: Date): Promise<Figure> {
  const { acknowledged, missing, doubled } = await checkStored(server, visitors, since);
  const work = `Events missing or doubled, of ${acknowledged.toLocaleString("en")} acknowledged`;
  return { work, unit: "", portrait: missing + doubled, atMost: 0 };
}

async function* againstBaselines({ server, db, people }: Served): AsyncGenerator<Figure> {
  const servers = await Promise.all([
    startBaseline("transactionEach", db.url),
    startBaseline("sharedCommits", db.url),
    startBaseline("empty", db.url),
  ]);
  try {
    const to = (target: Server) => trafficTo(target, { storedPeople: people });
    const [ours, each, shared, empty] = [to(server), to(servers[0]), to(servers[1]), to(servers[2])];
    const since = new Date();
    for (const traffic of [each, shared, ours]) await traffic.warmUp();
    const peak = await inTurns(ROUNDS, {
      ours: ours.throughput,
      each: each.throughput,
      shared: shared.throughput,
      empty: empty.throughput,
    });
    const rate = { unit: "/s", portrait: peak.ours };
    yield { work: "Tracking, against a transaction for each request", ...rate, baseline: peak.each, atLeast: 3 };
    yield { work: "Tracking, against shared commits", ...rate, baseline: peak.shared, atLeast: 0.5 };
    yield { work: "Tracking, against a server that only parses", ...rate, baseline: peak.empty, atLeast: 0.11 };

    const p99 = await inTurns(ROUNDS, {
      portrait: async () => (await ours.send({ rate: peak.ours / 2 })).p99,
      baseline: async () => (await shared.send({ rate: peak.shared / 2 })).p99,
    });
    yield { work: "p99 latency, each at half its peak, against shared commits", unit: "ms", ...p99, atMost: 3 };
    yield { work: "Most memory held while tracking", unit: "MB", portrait: peakMemoryOf(server), atMost: 500 };
    yield await expectAllStored(server, ours.visitors, since);
  } finally {
    await Promise.all(servers.map(({ stop }) => stop()));
  }
}

async function heavyVisitor(server: Server): Promise<Figure> {
  const latencyOf = (audience: Audience) => async () =>
    (await trafficTo(server, audience).send({ connections: 1, until: seconds(2) })).mean;
  const latency = await inTurns(ROUNDS, {
    portrait: latencyOf({ only: HEAVY_VISITOR.id }),
    baseline: latencyOf("newOnly"),
  });
  return { work: "Mean latency with 100,000 stored events, against a new visitor", unit: "ms", ...latency, atMost: 3 };
}

async function idle(server: Server): Promise<Figure> {
  const before = cpuSecondsOf(server);
  await seconds(IDLE_SECONDS);
  const portrait = ((cpuSecondsOf(server) - before) / IDLE_SECONDS) * 100;
  return { work: "Idle, with time-based segments", unit: "% of a core", portrait };
}

export async function* measureTracking(served: Served): AsyncGenerator<Figure> {
  yield* againstBaselines(served);
  yield await heavyVisitor(served.server);
  yield await idle(served.server);
}

async function throughputs(portrait: Served, baseline: Served) {
  const to = ({ server, people }: Served) => trafficTo(server, { storedPeople: people });
  const [ours, theirs] = [to(portrait), to(baseline)];
  for (const traffic of [ours, theirs]) await traffic.warmUp();
  return { unit: "/s", ...(await inTurns(ROUNDS, { portrait: ours.throughput, baseline: theirs.throughput })) };
}

export async function measureMoreData(large: Served, small: Served): Promise<Figure> {
  return { work: "Tracking, against a tenth of the data", ...(await throughputs(large, small)), atLeast: 0.7 };
}

/** Both are copies of one store, and `crowded` gets the added definitions. */
export async function measureMoreDefinitions(crowded: Served, plain: Served): Promise<Figure> {
  await saveAll(crowded, UNCONCERNED_DEFINITIONS);
  await settle(crowded);
  const work = "Tracking with 1,000 rules and 500 segments, against 100 and 50";
  return { work, ...(await throughputs(crowded, plain)), atLeast: 0.7 };
}

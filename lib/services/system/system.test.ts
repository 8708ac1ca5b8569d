import { pino } from "pino";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { openCxs, pageView } from "@/test/cxs";
import { startJob } from "../jobs/job";
import { tick } from "../membership/tick";
import { openPortrait } from "../portrait";
import { beat, SILENCE_MS, startHeartbeat } from "./processes";

const shop = await openCxs({ log: pino({ level: "silent" }) });
afterAll(shop.close);
const { portrait, clock } = shop;

const status = () => shop.get("/api/system");
const metric = async (name) =>
  (await shop.get("/api/system/metrics"))
    .split("\n")
    .find((line) => line.startsWith(`${name} `))
    ?.slice(name.length + 1);

test("lag is how long the clock and the oldest due work have waited", async () => {
  await shop.post("/rules", {
    metadata: { id: "call" },
    condition: { type: "pageViewEventCondition" },
    actions: [{ type: "webhookAction", parameterValues: { url: "https://hooks.invalid/" } }],
  });
  await tick(portrait);
  await shop.track("ada", "visit", pageView("/"), pageView("/shoes"));
  clock.advance({ seconds: 30 });
  expect(await status()).toMatchObject({ clock: { lagMs: 30_000, isLate: false } });

  clock.advance({ seconds: 330 });
  const { queues, ...late } = await status();
  expect(late.clock).toEqual({ lagMs: 360_000, isLate: true });
  expect(queues.filter(({ waiting }) => waiting > 0)).toEqual([
    { queue: "deliveries", waiting: 2, failing: 0, lagMs: 360_000, isLate: true },
  ]);
  expect(await metric('portrait_queue_lag_seconds{queue="deliveries"}')).toBe("360");
  expect(await metric("portrait_events_total")).toBe("2");
  expect(Number(await metric("process_resident_memory_bytes"))).toBeGreaterThan(0);
});

test("a job that fails in another process shows here, until it succeeds or that process is gone", async () => {
  const other = await openPortrait(portrait);
  onTestFinished(other.close);
  let failure = new Error("The disk is full");
  const run = async () => {
    if (failure) throw failure;
  };
  const runOnce = async (where) => startJob(where, { name: "sweep", everyMs: 60_000, run })();

  await runOnce(other);
  await beat(other);
  expect(await status()).toMatchObject({
    processes: [{}, {}],
    jobs: [{ name: "sweep", lastRun: { error: "The disk is full" } }],
  });

  failure = undefined;
  clock.advance({ seconds: 1 });
  await runOnce(portrait);
  expect((await status()).jobs[0].lastRun).toEqual({ endedAt: clock.now(), tookMs: expect.any(Number) });
  expect(await metric('portrait_job_runs_total{task="sweep",outcome="done"}')).toBe("1");

  clock.advance({ milliseconds: SILENCE_MS });
  expect((await status()).processes).toHaveLength(1);
  await startHeartbeat(other)();
  expect(await portrait.db.prisma.process.count()).toBe(0);
});

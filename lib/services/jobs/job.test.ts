import { once } from "node:events";
import { pino } from "pino";
import sql from "sql-template-tag";
import { expect, onTestFinished, test } from "vitest";
import { did, eventType } from "@/lib/conditions/wire";
import { readTicks } from "@/lib/db/membership/watch";
import { startWebhookReceiver } from "@/test/receivers";
import { action, count, event, openShop } from "@/test/shop";
import { secondShop } from "@/test/two-processes";
import { membershipJob } from "../membership/job";
import { startJobs } from "./all";
import { startJob } from "./job";

const PATIENCE = { timeout: 30_000 };

test("on two servers, the clock moves each person once and each webhook is called once", async () => {
  const hooks = await startWebhookReceiver();
  onTestFinished(hooks.close);
  const shop = await openShop({ settings: { webhookAllowedAddresses: ["127.0.0.1"] } });
  const { portrait, clock } = shop;
  const other = await secondShop(shop);
  await shop.saveSegment("recent", did("purchase", { numberOfDays: 1 }));
  await shop.saveRule("left", eventType("segmentLeft"), [count("exits"), action("webhookAction", { url: hooks.url })]);
  const people = Array.from({ length: 20 }, (_, index) => `p${index}`);
  await Promise.all(people.map((id) => shop.track(id, event("purchase"))));

  clock.advance({ days: 1, minutes: 1 });
  const stops = [startJobs(portrait), startJobs(other.portrait)];
  const stop = () => Promise.all(stops.map((each) => each()));
  onTestFinished(stop);
  await portrait.signals.send(membershipJob.name);
  await expect.poll(async () => (await readTicks(portrait.db)).tickedAt, PATIENCE).toBe(clock.now());
  await expect.poll(() => portrait.db.prisma.delivery.count({ where: { status: "delivered" } }), PATIENCE).toBe(20);
  await stop();

  expect(hooks.requests).toHaveLength(20);
  for (const id of people) expect(await shop.profile(id)).toMatchObject({ segments: [], properties: { exits: 1 } });
});

test("a job runs on one server at a time, and is told to stop when it loses its lock", async () => {
  const shop = await openShop({ log: pino({ level: "silent" }) });
  const servers = [shop, await secondShop(shop)];
  const runs = [];
  const job = {
    name: "endless",
    everyMs: 20,
    async run(_portrait, stopping) {
      runs.push(stopping);
      if (!stopping.aborted) await once(stopping, "abort");
    },
  };
  for (const { portrait } of servers) onTestFinished(startJob(portrait, job));
  const states = () => runs.map(({ aborted }) => (aborted ? "stopped" : "running"));
  await expect.poll(states, PATIENCE).toEqual(["running"]);

  await shop.portrait.db.query(sql`
    SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_database d ON d.oid = database
    WHERE locktype = 'advisory' AND objid = hashtext(${job.name})::oid AND datname = current_database()`);
  await expect.poll(states, PATIENCE).toEqual(["stopped", "running"]);
});

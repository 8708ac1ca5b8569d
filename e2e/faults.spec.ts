import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { test as base, expect } from "@playwright/test";
import sql from "sql-template-tag";
import { did, eventType, profileProperty } from "@/lib/conditions/wire";
import { startEmbeddedPostgres } from "@/lib/db/embedded";
import { Teardown } from "@/lib/server/teardown";
import { CHUNK_SIZE } from "@/lib/services/membership/rebuild";
import { layCable } from "@/test/cable";
import { createDatabase } from "@/test/postgres";
import { startWebhookReceiver } from "@/test/receivers";
import { eventually, openBusyShop } from "./support/busy-shop";

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async teardown({}, use) {
    const teardown = new Teardown();
    await use(teardown);
    await teardown.run();
  },
  async databaseUrl({ teardown }, use) {
    const { url, drop } = await createDatabase();
    teardown.add(drop);
    await use(url);
  },
  async shop({ databaseUrl, teardown }, use) {
    const shop = await openBusyShop(teardown, databaseUrl, { PORTRAIT_WEBHOOK_ALLOWED_ADDRESSES: "127.0.0.1" });
    await use(shop);
  },
});

const callOnPurchase = (api, id, url) =>
  api.post("/cxs/rules", {
    metadata: { id },
    condition: eventType("purchase"),
    actions: [{ type: "webhookAction", parameterValues: { url } }],
  });

test("two servers that are hit at random lose no update, and one carries on when the other is killed", async ({
  shop,
}) => {
  const { server: first, traffic } = shop;
  const second = await shop.startServer();
  await traffic.flows(200);
  await first.api.post("/cxs/segments", { metadata: { id: "buyers" }, condition: did("purchase") });
  await second.api.post("/cxs/segments", {
    metadata: { id: "keen" },
    condition: profileProperty("properties.purchases", "lessThan", 9),
  });
  await traffic.flows();
  expect(traffic.failures).toEqual([]);

  await second.stop("SIGKILL");
  await shop.expectIntact();
});

test("SIGTERM under load answers every request that it stores", async ({ shop: { server, traffic, db } }) => {
  await traffic.flows();
  expect(await server.stop("SIGTERM")).toBe(0);
  await traffic.stop();
  expect(traffic.failures.filter((status) => status !== 0)).toEqual([]);
  expect(await db.prisma.event.count({ where: { eventType: "purchase" } })).toBe(traffic.acknowledged.length);
  expect(server.output.all).not.toMatch(/"level":[45]0/);
});

test("kill -9 of PostgreSQL under load", async ({ teardown }) => {
  const dataDir = await mkdtemp(path.join(tmpdir(), "portrait-test-"));
  teardown.add(() => rm(dataDir, { recursive: true }));
  const postgres = await startEmbeddedPostgres({ dataDir });
  teardown.add(postgres.stop);
  const shop = await openBusyShop(teardown, postgres.url);

  await shop.traffic.flows();
  const postmaster = Number.parseInt(await readFile(path.join(dataDir, "postgres", "postmaster.pid"), "utf8"), 10);
  const backends = await shop.db.query(sql`SELECT pid FROM pg_stat_activity WHERE backend_type <> 'autovacuum worker'`);
  for (const { pid } of [{ pid: postmaster }, ...backends]) {
    try {
      process.kill(pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }

  await eventually(() => shop.traffic.failures).toContain(503);
  await shop.expectIntact();
  expect(new Set(shop.traffic.failures)).toEqual(new Set([503]));
});

test("the connection to the database is cut, again and again", async ({ databaseUrl, teardown }) => {
  const cable = await layCable(databaseUrl);
  teardown.add(cable.close);
  const shop = await openBusyShop(teardown, databaseUrl, { DATABASE_URL: cable.url });
  const { server, traffic } = shop;

  for (let cuts = 0; cuts < 5; cuts++) {
    await traffic.flows(30);
    cable.cut();
    expect((await fetch(`${server.url}/api/health`)).status).toBe(503);
    cable.mend();
  }

  await server.api.post("/cxs/segments", { metadata: { id: "buyers" }, condition: did("purchase") });
  await shop.expectIntact();
  expect(new Set(traffic.failures)).toEqual(new Set([503]));
});

test("kill -9 in the middle of a rebuild", async ({ shop }) => {
  const { db, server } = shop;
  const people = CHUNK_SIZE + 500;
  await db.query(sql`
    INSERT INTO profiles (id, properties)
    SELECT 'p' || (100000 + n), jsonb_build_object('rank', n % 50) FROM generate_series(1, ${people}::int) AS n`);
  await server.api.delete("/cxs/scoring/worth");
  const condition = profileProperty("properties.rank", "equals", 0);

  await shop.holding(sql`INSERT INTO memberships VALUES (${`p${100_000 + people}`}, 'top', now())`, async (waits) => {
    server.api.post("/cxs/segments", { metadata: { id: "top" }, condition }).catch(() => {});
    await eventually(() => db.prisma.rebuild.count({ where: { id: "top", done: CHUNK_SIZE } })).toBe(1);
    await waits();
    await server.stop("SIGKILL");
  });

  await shop.startServer({ instead: server });
  await shop.expectIntact();
  expect(await db.prisma.membershipChange.count({ where: { segmentId: "top" } })).toBe(people / 50);
});

test("kill -9 in the middle of an import", async ({ shop }) => {
  const { db, server } = shop;
  const rows = Array.from({ length: 6000 }, (_, n) => `reader-${Math.floor(n / 10)},2026-01-01T00:00:00Z,${n}`);
  const query = "kind=events&eventType=loan&idColumn=reader&timeColumn=at";
  await server.api.post("/cxs/segments", { metadata: { id: "readers" }, condition: did("loan") });

  await shop.holding(sql`INSERT INTO profiles (id) VALUES ('reader-599')`, async (waits) => {
    await server.api.post(`/api/imports?${query}`, ["reader,at,book", ...rows].join("\n"));
    await eventually(() => db.prisma.import.count({ where: { rowsDone: { gt: 0 } } })).toBe(1);
    await waits();
    await server.stop("SIGKILL");
  });

  await shop.startServer({ instead: server });
  await eventually(() => db.prisma.import.findFirst()).toMatchObject({ status: "done", counts: { imported: 6000 } });
  await shop.expectIntact();
  expect(await db.prisma.event.count({ where: { eventType: "loan" } })).toBe(6000);
  expect(await db.prisma.membership.count({ where: { segmentId: "readers" } })).toBe(600);
});

test("kill -9 in the middle of a merge", async ({ shop }) => {
  const { db, server } = shop;
  const events = [1, 2, 3].map(() => ({ eventType: "loan", scope: "shop" }));
  const merge = ({ api }) => api.post("/api/profiles/laptop/merges", { otherId: "phone" });
  const loansOf = (profileId) => db.prisma.event.count({ where: { profileId, eventType: "loan" } });
  await server.api.post("/cxs/segments", { metadata: { id: "six" }, condition: did("loan", { minimumEventCount: 6 }) });
  for (const id of ["laptop", "phone"])
    await server.api.post("/eventcollector", { profileId: id, sessionId: id, events });

  // The alias is written once the history has moved.
  await shop.holding(sql`INSERT INTO aliases (id, profile_id, client_id) VALUES ('phone', '', '')`, async (waits) => {
    merge(server).catch(() => {});
    await waits();
    await server.stop("SIGKILL");
  });

  const next = await shop.startServer({ instead: server });
  expect([await loansOf("laptop"), await loansOf("phone")]).toEqual([3, 3]);
  expect(await merge(next)).toMatchObject({ segments: ["six"] });
  expect([await loansOf("laptop"), await loansOf("phone")]).toEqual([6, 0]);
  await shop.expectIntact();
});

test("a webhook receiver that hangs holds up neither tracking nor other receivers", async ({ shop, teardown }) => {
  const { db, server, traffic } = shop;
  const unanswered = [];
  let hangs = true;
  const stuck = await startWebhookReceiver((response) => (hangs ? unanswered.push(response) : response.end()));
  const sound = await startWebhookReceiver();
  for (const { close } of [stuck, sound]) teardown.add(close);
  const waiting = (ruleId) => db.prisma.delivery.count({ where: { ruleId, status: { not: "delivered" } } });
  await callOnPurchase(server.api, "stuck", stuck.url);
  await callOnPurchase(server.api, "sound", sound.url);

  await eventually(() => unanswered.length).toBeGreaterThan(0);
  await shop.expectIntact();
  await eventually(() => waiting("sound")).toBe(0);
  expect(traffic.failures).toEqual([]);
  expect(sound.requests).toHaveLength(await db.prisma.delivery.count({ where: { ruleId: "sound" } }));

  hangs = false;
  for (const response of unanswered) response.destroy();
  await eventually(async () => {
    // Skips the wait before the next try.
    await db.query(sql`UPDATE deliveries SET next_attempt_at = now()
      WHERE status = 'pending' AND attempts <> '[]' AND next_attempt_at < now() + interval '11 seconds'`);
    return waiting("stuck");
  }).toBe(0);
});

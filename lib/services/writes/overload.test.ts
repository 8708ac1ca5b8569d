import { pino } from "pino";
import sql from "sql-template-tag";
import { expect, onTestFinished, test, vi } from "vitest";
import { QUERY_TIMEOUT_MS } from "@/lib/db/database";
import { raiseFence } from "@/lib/db/fence";
import { layCable } from "@/test/cable";
import { countWaitingForLocks } from "@/test/postgres";
import { event, openShop } from "@/test/shop";
import { secondShop } from "@/test/two-processes";
import { createApiKey } from "../accounts/api-keys";
import { MAX_WAITING } from "./queue";
import { sessionKey } from "./task";

const PATIENCE = { timeout: 30_000 };

const ping = (shop, sessionId, headers = {}) =>
  shop.post("/eventcollector", { sessionId, events: [event("ping")] }, headers);

test("past a full queue the answer is 503 with Retry-After, and what was queued is stored", async () => {
  const shop = await openShop();
  const { db, writes } = shop.portrait;
  let queued = [];
  await db.transaction(async (transaction) => {
    await raiseFence(transaction);
    const first = ping(shop, "busy");
    await expect.poll(() => countWaitingForLocks(db.url), PATIENCE).toBe(1);
    queued = [
      first,
      ...Array.from({ length: MAX_WAITING }, () => writes.submit([sessionKey("busy")], function* () {})),
    ];

    const refused = await ping(shop, "late");
    expect([refused.status, refused.headers.get("Retry-After")]).toEqual([503, "1"]);
    expect(await refused.json()).toEqual({ errorMessage: "The server is overloaded" });
  });

  await Promise.all(queued);
  expect((await ping(shop, "later")).status).toBe(200);
  const stored = await db.prisma.event.findMany({ where: { eventType: "ping" }, orderBy: { sessionId: "asc" } });
  expect(stored.map(({ sessionId }) => sessionId)).toEqual(["busy", "later"]);
});

test("reports that never end leave tracking, its key check and the health check their connections", async () => {
  const shop = await openShop();
  const { db } = shop.portrait;
  const { key } = await createApiKey(shop.portrait, { name: "Back end", role: "peer" });
  const leaving = new AbortController();
  const reports = Array.from({ length: 40 }, () =>
    db.bounded({ signal: leaving.signal }).query(sql`SELECT pg_sleep(600)`),
  );
  const sleepers = sql`SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()`;
  await expect.poll(async () => (await db.query(sleepers)).length, PATIENCE).toBeGreaterThan(0);

  expect((await ping(shop, "visit", { "X-Unomi-Peer": key })).status).toBe(200);
  expect((await shop.app.request("/api/health")).status).toBe(200);
  expect(await Promise.race([...reports, "all still running"])).toBe("all still running");
  leaving.abort();
  await Promise.allSettled(reports);
  expect(await db.query(sleepers)).toEqual([]);
});

test("tracking gives up on a connection that has gone silent, and takes a new one", async () => {
  const first = await openShop();
  const cable = await layCable(first.portrait.db.url);
  const shop = await secondShop(first, { url: cable.url, log: pino({ level: "silent" }) });
  onTestFinished(cable.close);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  expect((await ping(shop, "before")).status).toBe(200);

  cable.silence();
  let answer;
  ping(shop, "during").then((response) => (answer = response));
  while (!answer) await vi.advanceTimersByTimeAsync(QUERY_TIMEOUT_MS);
  vi.useRealTimers();
  expect(answer.status).toBe(503);
  expect((await ping(shop, "after")).status).toBe(200);
});

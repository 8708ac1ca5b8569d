import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { claimDelivery } from "@/lib/db/deliveries";
import { openTestPortrait } from "@/test/portrait";
import { startWebhookReceiver, webhook } from "@/test/receivers";
import { pruneLog } from "./log";
import { BACK_OFF_SECONDS, CALLS_PER_DESTINATION, CLAIM_MS, sendDue } from "./queue";

const { portrait, app, adminHeaders, clock, close } = await openTestPortrait({
  settings: { webhookAllowedAddresses: ["127.0.0.1"] },
});
const { delivery } = portrait.db.prisma;
afterAll(close);
beforeEach(async () => void (await delivery.deleteMany()));

async function receiver(answer?) {
  const started = await startWebhookReceiver(answer);
  onTestFinished(started.close);
  return started;
}

function queue(ids: string[], message, ruleId = "welcome") {
  const now = new Date(clock.now());
  const shared = { profileId: "ada", ruleId, eventId: "e1", channel: "webhook", message, createdAt: now };
  return delivery.createMany({ data: ids.map((id) => ({ ...shared, id, nextAttemptAt: now })) });
}

const run = () => sendDue(portrait, new AbortController().signal);
const log = async (query = "") => (await app.request(`/api/deliveries?${query}`, { headers: adminHeaders })).json();
const post = (path: string, body = {}) =>
  app.request(`/api/deliveries/${path}`, { method: "POST", headers: adminHeaders, body: JSON.stringify(body) });
const numbered = (length: number) => Array.from({ length }, (_, index) => `d${index}`);

test("a failing call is tried again after each wait, under one key, until the tries run out", async () => {
  let status = 503;
  const { url, requests } = await receiver((response) => response.writeHead(status).end("Down"));
  await queue(["d1"], webhook(url));
  await run();
  for (const [index, seconds] of BACK_OFF_SECONDS.entries()) {
    clock.advance({ seconds: seconds - 1 });
    await run();
    expect(requests).toHaveLength(index + 1);
    clock.advance({ seconds: 1 });
    await run();
  }
  const [failed] = (await log()).deliveries;
  expect(failed).toMatchObject({ status: "failed", nextAttemptAt: null });
  expect(failed.attempts.map(({ detail }) => detail)).toEqual(Array(8).fill("503 Service Unavailable: Down"));

  status = 204;
  expect(await (await post("d1/retry")).json()).toEqual({ retried: 1 });
  await run();
  expect((await log()).counts).toEqual({ pending: 0, delivered: 1, failed: 0, skipped: 0 });
  expect(requests.map(({ headers }) => headers["idempotency-key"])).toEqual(Array(9).fill("d1"));
  expect([(await post("d1/retry")).status, (await post("d2/retry")).status]).toEqual([409, 404]);
});

test("Retry-After lengthens the wait", async () => {
  const { url } = await receiver((response) => response.writeHead(429, { "Retry-After": "90" }).end());
  await queue(["d1"], webhook(url));
  await run();
  expect((await log()).deliveries[0].nextAttemptAt).toBe(new Date(clock.now() + 90_000).toISOString());
});

test("a receiver that hangs holds up nobody else, not even a delivery queued later", async () => {
  const held = [];
  let hangs = true;
  const slow = await receiver((response) => (hangs ? held.push(response) : response.end()));
  const quick = await receiver();
  await queue(numbered(20), webhook(slow.url));
  const running = run();
  await expect.poll(() => held.length, { timeout: 9000 }).toBe(CALLS_PER_DESTINATION);

  await queue(["later"], webhook(quick.url));
  await expect.poll(() => quick.requests.length, { timeout: 9000 }).toBe(1);
  expect(held).toHaveLength(CALLS_PER_DESTINATION);

  hangs = false;
  for (const response of held) response.end();
  await running;
  expect((await log()).counts.delivered).toBe(21);
});

test("two senders at once send each delivery once", async () => {
  const { url, requests } = await receiver();
  await queue(numbered(250), webhook(url));
  await Promise.all([run(), run()]);
  expect(requests.map(({ headers }) => headers["webhook-id"]).sort()).toEqual(numbered(250).sort());
});

test("a delivery whose sender died is taken up again", async () => {
  const { url, requests } = await receiver();
  await queue(["d1"], webhook(url));
  await claimDelivery(
    portrait.db,
    { profileId: "ada", id: "d1" },
    new Date(clock.now()),
    new Date(clock.now() + CLAIM_MS),
  );
  await run();
  expect(requests).toHaveLength(0);
  clock.advance({ milliseconds: CLAIM_MS });
  await run();
  expect(requests).toHaveLength(1);
});

test("a delivery that a merge moves while it is being sent is still marked as delivered", async () => {
  const { url } = await receiver(async (response) => {
    const moving = await delivery.findFirst();
    await delivery.deleteMany();
    await delivery.create({ data: { ...moving, profileId: "survivor" } });
    response.end();
  });
  await queue(["d1"], webhook(url));
  await run();
  expect((await log()).deliveries).toMatchObject([{ profileId: "survivor", status: "delivered" }]);
});

test("the log filters by rule and status, hides secrets, and retries a rule's failures together", async () => {
  const { url } = await receiver((response, path) => response.writeHead(path === "/gone" ? 410 : 200).end());
  await queue(["a"], webhook(url, { secret: "hush", headers: { Authorization: "hush" } }));
  await queue(["b", "c"], webhook(`${url}/gone`));
  await queue(["d"], webhook(`${url}/gone`), "other");
  await run();

  expect(await log("ruleId=welcome&status=failed&limit=1")).toMatchObject({
    deliveries: [{ id: "c" }],
    total: 2,
    counts: { delivered: 1, failed: 2 },
  });
  expect(JSON.stringify(await log())).not.toContain("hush");
  expect(await log("status=lost")).toMatchObject({ field: "status" });
  expect(await (await post("retry", { ruleId: "welcome" })).json()).toEqual({ retried: 2 });
});

test("the log is cut by age and by length, but keeps whatever is still to be sent", async () => {
  const { url } = await receiver();
  await queue(["old"], webhook(url));
  clock.advance({ days: 31 });
  await queue(["a", "b", "c"], webhook(url));
  await run();
  await queue(["waiting"], webhook(url));
  const ids = async () => (await log()).deliveries.map(({ id }) => id);

  await pruneLog(portrait);
  expect(await ids()).toEqual(["waiting", "c", "b", "a"]);
  await pruneLog(portrait, 2);
  expect(await ids()).toEqual(["waiting", "c", "b"]);
});

import sql, { raw } from "sql-template-tag";
import { expect, test } from "vitest";
import { condition, eventType, profileProperty } from "@/lib/conditions/wire";
import { readSample } from "@/lib/db/sample";
import { action, openShop, view } from "@/test/shop";
import { rebuildEverything } from "../membership/rebuilds";
import { mergePeople } from "../profiles/merge";
import { continueLoading } from "./load";
import { sampleJob } from "./sample";
import { storyOf } from "./story";

async function openStore() {
  const shop = await openShop();
  const { portrait, app, adminHeaders: headers } = shop;
  const request = (method, body) => app.request("/api/sample", { method, headers, body: JSON.stringify(body) });
  const work = () => sampleJob.run(portrait, new AbortController().signal);
  const rows = (query) => portrait.db.query(raw(query));
  const count = async (from) => (await rows(`SELECT count(*) FROM ${from}`))[0].count;
  return {
    ...shop,
    request,
    work,
    rows,
    count,
    async change(method, body) {
      expect((await request(method, body)).status).toBe(202);
      await work();
    },
    async tableSizes() {
      const tables = await portrait.db.query(
        sql`SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'audit_entries'`,
      );
      return Object.fromEntries(await Promise.all(tables.map(async ({ tablename: t }) => [t, await count(t)])));
    },
  };
}

test("a story is the same every time, in order, and over by its end", () => {
  const end = Date.parse("2026-06-15T00:10:00Z");
  expect(storyOf(7, end)).toEqual(storyOf(7, end));
  for (let number = 1; number <= 300; number++) {
    const times = storyOf(number, end).scenes.map(({ time }) => time);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(times.at(-1)).toBeLessThan(end);
  }
});

test("the sample fills every segment, runs every rule, and keeps the times at which things happened", async () => {
  const { portrait, change, request, rows, count } = await openStore();
  await change("POST", { customers: 120 });
  expect(await (await request("GET")).json()).toEqual({ status: "ready", customers: 120, stored: 120 });

  expect(await count("definitions WHERE kind = 'segment' AND id NOT IN (SELECT segment_id FROM memberships)")).toBe(0);
  expect(await count("definitions WHERE kind = 'rule' AND id NOT IN (SELECT rule_id FROM rule_runs)")).toBe(0);
  expect(
    await count(
      "definitions WHERE kind = 'goal' AND id NOT IN (SELECT target ->> 'itemId' FROM events WHERE event_type = 'goal')",
    ),
  ).toBe(0);
  expect(await count("rule_runs WHERE failures IS NOT NULL")).toBe(0);
  expect(await count("merges")).toBeGreaterThan(0);
  expect(await count("profiles WHERE properties ->> 'email' NOT LIKE '%@example.com'")).toBe(0);

  expect(
    await count(
      "rule_runs r JOIN events e ON e.profile_id = r.profile_id AND e.id = r.event_id WHERE r.at <> e.time_stamp",
    ),
  ).toBe(0);
  const exits = await rows(`
    SELECT DISTINCT extract(day FROM at - (
      SELECT max(time_stamp) FROM events e WHERE e.profile_id = c.profile_id AND event_type = 'purchase' AND time_stamp < at
    ))::int AS days FROM membership_changes c WHERE segment_id = 'sample-recent-buyers' AND NOT joined`);
  expect(exits).toEqual([{ days: 30 }]);

  const results = () => Promise.all(["memberships", "scores"].map((table) => rows(`TABLE ${table} ORDER BY 1, 2`)));
  const replayed = await results();
  await rebuildEverything(portrait);
  expect(await results()).toEqual(replayed);
});

test("a batch that was stored just before a crash is not stored twice", async () => {
  const { portrait, request, work, count } = await openStore();
  await request("POST", { customers: 10 });
  await continueLoading(portrait, await readSample(portrait.db));
  const sizes = () => Promise.all(["profiles", "events", "rule_runs", "membership_changes", "merges"].map(count));
  const once = await sizes();

  await portrait.db.prisma.sampleShop.updateMany({ data: { done: 0 } });
  await work();
  expect(await sizes()).toEqual(once);
  expect((await readSample(portrait.db)).status).toBe("ready");
});

test("the user's own rules never hear of the sample, and removing it leaves every table but the audit log as it was", async () => {
  const store = await openStore();
  await store.saveRule("mail", eventType("purchase"), [action("sendMailAction", { subject: "Thanks", template: "!" })]);
  await store.saveSegment("everyone", condition("matchAllCondition"));
  await store.save("propertyType", "orders", { type: "integer", target: "profiles" });
  await store.track("sample-1", view());
  await store.portrait.ruleCounter.flush();
  const before = await store.tableSizes();

  await store.change("POST", { customers: 20 });
  expect(await store.count("deliveries")).toBe(0);
  expect(await store.count("memberships WHERE segment_id = 'everyone'")).toBe(await store.count("profiles"));

  await store.change("DELETE");
  expect(await store.tableSizes()).toEqual(before);
  expect(await (await store.request("GET")).json()).toMatchObject({ status: "absent" });
});

test("what the user has built on the sample outlives it", async () => {
  const store = await openStore();
  await store.change("POST", { customers: 5 });
  const inSample = condition("profileSegmentCondition", { segments: ["sample-highly-engaged"] });
  await store.saveSegment("mine", inSample);
  await store.saveProfile("ada", { firstName: "Ada" });
  await mergePeople(store.portrait, "sample-shop-00001a", "ada", "admin");

  await store.change("DELETE");
  const kept = await store.rows("SELECT id FROM definitions ORDER BY id");
  expect(kept.map(({ id }) => id)).toEqual(["mine", "sample-engagement", "sample-highly-engaged", "sample-shop"]);
  expect(await store.count("profiles")).toBe(1);
  expect(await store.profile("ada")).toBeDefined();
});

test("an id that the user has taken is never overwritten", async () => {
  const store = await openStore();
  await store.saveSegment("sample-leads", profileProperty("properties.email", "exists"));
  const response = await store.request("POST");
  expect(response.status).toBe(409);
  expect((await response.json()).errorMessage).toContain("sample-leads");
});

test("a walk through the shop needs the shop, and a product that it sells", async () => {
  const { app, adminHeaders: headers, count } = await openStore();
  const take = async (step) => {
    const body = JSON.stringify({ visit: "1", step });
    const response = await app.request("/api/sample/steps", { method: "POST", headers, body });
    return [response.status, (await response.json()).errorMessage];
  };
  expect(await take({ kind: "view", path: "/" })).toEqual([409, "The sample shop is not loaded"]);
  expect(await take({ kind: "addToCart", product: "kayak" })).toEqual([400, 'step.product: The shop sells no "kayak"']);
  expect(await count("profiles")).toBe(0);
});

import fc from "fast-check";
import sql from "sql-template-tag";
import { expect, test } from "vitest";
import { all, any, condition, did, eventType, not, profileProperty } from "@/lib/conditions/wire";
import { raiseFence } from "@/lib/db/fence";
import { readRebuilds, requestRebuilds } from "@/lib/db/membership/requests";
import { blankProfile } from "@/lib/model/profile";
import { eventContent, NOW, profileConditions, profileContent } from "@/test/arbitrary-conditions";
import { outdatedPeople } from "@/test/fresh-evaluation";
import { countWaitingForLocks } from "@/test/postgres";
import { action, count, event, login, openShop, set } from "@/test/shop";
import { storeItems } from "@/test/store-items";
import { secondShop } from "@/test/two-processes";
import { deleteDefinition } from "../definitions/delete";
import { setTimeZone } from "../definitions/workspace";
import { mergePeople, undoMerge } from "../profiles/merge";
import { continueRebuild } from "./rebuild";
import { awaitRebuilds, rebuildStatuses } from "./rebuilds";

const inSegment = (...segments) => condition("profileSegmentCondition", { segments });
const isVip = profileProperty("properties.vip", "equals", "true");

async function expectCurrent({ portrait, clock }) {
  expect(await outdatedPeople(portrait.db, await portrait.catalog.latest(), clock.now())).toEqual([]);
}

test("segments and scores settle in dependency order, and an edit cascades", async () => {
  const shop = await openShop();
  await shop.saveProfile("ada", { vip: true }, { systemProperties: { scoreModifiers: { worth: -1 } } });
  await shop.saveProfile("bo");
  await shop.saveSegment("a-top", condition("scoringCondition", { scoringPlanId: "worth", scoreValue: 9 }));
  await shop.save("scoring", "worth", { elements: [{ condition: inSegment("vip"), value: 10 }] });
  await shop.saveSegment("vip", isVip);
  expect([await shop.profile("ada"), await shop.profile("bo")]).toMatchObject([
    { segments: ["a-top", "vip"], scores: { worth: 9 } },
    { segments: [], scores: { worth: 0 } },
  ]);

  await shop.saveSegment("vip", not(isVip));
  expect([await shop.segmentsOf("ada"), await shop.segmentsOf("bo")]).toEqual([[], ["a-top", "vip"]]);
  await expect(shop.saveSegment("vip", not(inSegment("a-top")))).rejects.toThrow(/"a-top" → "worth" → "vip" → "a-top"/);
});

test("deleting a segment cuts it out of its dependents, also under a not", async () => {
  const shop = await openShop();
  await shop.saveProfile("ada", { vip: true });
  await shop.saveSegment("vip", isVip);
  await shop.saveSegment("only", not(inSegment("vip")));
  await shop.saveSegment("partly", all(any(inSegment("vip", "other")), not(inSegment("vip")), isVip));

  await deleteDefinition(shop.portrait, "segment", "vip");

  const catalog = await shop.portrait.catalog.latest();
  expect(catalog.get("segment", "only").metadata.enabled).toBe(false);
  expect(catalog.get("segment", "partly").condition).toEqual(all(inSegment("other"), isVip));
  expect(await shop.segmentsOf("ada")).toEqual([]);
});

test("an edit raises segmentEntered only when asked to", async () => {
  const shop = await openShop();
  await shop.saveRule("welcome", eventType("segmentEntered"), [count("welcomed")]);
  await shop.saveProfile("ada", { vip: true });
  await shop.saveSegment("quiet", isVip);
  await shop.saveSegment("loud", isVip, { raiseEvents: true });
  expect(await shop.profile("ada")).toMatchObject({ segments: ["loud", "quiet"], properties: { welcomed: 1 } });
});

test("a rebuild shows progress, goes on in another process, and loses nothing that tracking changes meanwhile", async () => {
  const shop = await openShop();
  const { db } = shop.portrait;
  await shop.saveRule("switch", eventType("switch"), [set("properties.vip", "eventProperty::properties.to")]);
  await shop.saveSegment("vip", isVip);
  const ids = Array.from({ length: 300 }, (_, index) => `p${1000 + index}`);
  await storeItems(db, { profiles: ids.map((id) => blankProfile(id, { vip: true })) });
  await db.transaction(async (transaction) => {
    await raiseFence(transaction);
    await requestRebuilds(transaction, [{ kind: "segment", id: "vip" }]);
  });
  const step = async ({ portrait }) =>
    continueRebuild(portrait, (await readRebuilds(db))[0], await portrait.catalog.latest(), 100);

  await step(shop);
  expect(await rebuildStatuses(shop.portrait)).toMatchObject([{ id: "vip", done: 100, total: 300 }]);

  // The chunk reads its snapshot and is then held up at its first row, while tracking changes people further on.
  const other = await secondShop(shop);
  let chunk;
  await db.transaction(async ({ query }) => {
    await query(
      sql`INSERT INTO memberships SELECT id, 'vip', now() FROM profiles WHERE id BETWEEN 'p1100' AND 'p1149'`,
    );
    chunk = step(other);
    await expect.poll(() => countWaitingForLocks(db.url), { timeout: 30_000 }).toBeGreaterThan(0);
    await Promise.all(ids.slice(150, 200).map((id) => shop.track(id, event("switch", { to: false }))));
  });
  await chunk;
  expect(await db.prisma.membership.count()).toBe(200);

  expect(await awaitRebuilds(other.portrait, [{ kind: "segment", id: "vip" }], Infinity)).toBe(true);
  expect(await db.prisma.membership.count()).toBe(250);
});

test("a definition saved on one server is in force on another as soon as the save returns", async () => {
  const shop = await openShop();
  const other = await secondShop(shop);
  await other.portrait.signals.close();
  await shop.saveSegment("pingers", did("ping"));
  await other.track("ada", event("ping"));
  expect(await shop.segmentsOf("ada")).toEqual(["pingers"]);
});

const seed = Number(process.env.SEED ?? 1);
const pick = (...values) => fc.constantFrom(...values);
const [someone, someSegment] = [
  pick("p0", "p1", "p2", "p3", "p4", "p5"),
  pick("A", "ab", "zoe", "s3", "s4", "s5", "s6"),
];
const doing = (weight, ...parts) => ({ weight, arbitrary: fc.tuple(...parts.slice(0, -1), fc.constant(parts.at(-1))) });

const deeds = fc.oneof(
  doing(
    8,
    someone,
    pick("a", "b", "c", "d"),
    fc.array(eventContent, { maxLength: 3 }),
    (shop, profileId, session, events) => shop.context({ profileId, sessionId: `${profileId}-${session}`, events }),
  ),
  doing(3, someone, profileContent, (shop, id, { properties, consents }) =>
    shop.saveProfile(id, properties, { consents }),
  ),
  doing(4, someSegment, profileConditions, (shop, id, when) => shop.saveSegment(id, when)),
  doing(1, profileConditions, profileConditions, (shop, ...conditions) =>
    shop.save("scoring", "fit", {
      elements: conditions.map((when, index) => ({ condition: when, value: [9, 25][index] })),
    }),
  ),
  doing(6, pick(1, 1, 30, 59, 60, 720, 1439, 1440, 50_000), (shop, minutes) => shop.advanceClock({ minutes })),
  doing(1, someone, pick("x@example.com", "y@example.com"), (shop, id, email) => shop.track(id, login(email))),
  doing(1, someone, someone, (shop, a, b) => mergePeople(shop.portrait, a, b, "admin")),
  doing(1, async ({ portrait }) => {
    const merge = await portrait.db.prisma.merge.findFirst({ where: { undoneAt: null }, orderBy: { id: "desc" } });
    if (merge) await undoMerge(portrait, merge.profileId, merge.id);
  }),
  doing(1, someSegment, (shop, id) => deleteDefinition(shop.portrait, "segment", id)),
);

test.each(["UTC", "America/New_York"])(
  "after random events, edits, merges and clock moves in %s, what is stored equals a fresh evaluation",
  { timeout: 600_000 },
  async (timeZone) => {
    const shop = await openShop({ now: NOW - 3_600_000 });
    await setTimeZone(shop.portrait, timeZone);
    const merge = {
      mergeProfilePropertyName: "key",
      mergeProfilePropertyValue: "eventProperty::target.properties.email",
    };
    await shop.saveRule("merge", eventType("login"), [action("mergeProfilesOnPropertyAction", merge)]);
    const copy = (storeInSession) => set("properties.a", "eventProperty::properties.a", { storeInSession });
    await shop.saveRule("copy", eventType("view"), [copy(false), copy(true)]);

    const numRuns = 120 * Number(process.env.EFFORT ?? 1);
    for (const deed of fc.sample(deeds, { seed: seed + timeZone.length, numRuns })) {
      // A cycle, or a merge of someone with themselves or with nobody, is refused and changes nothing.
      await deed
        .at(-1)(shop, ...deed.slice(0, -1))
        .catch((error) => expect(error.message).toMatch(/themselves|same profile|no profile/));
      await expectCurrent(shop).catch((error) => {
        throw new Error(`After ${deed.at(-1)} with ${JSON.stringify(deed.slice(0, -1))}`, { cause: error });
      });
    }
    expect(await shop.portrait.db.prisma.membershipChange.count()).toBeGreaterThan(0);
  },
);

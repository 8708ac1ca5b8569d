import sql from "sql-template-tag";
import { expect, test } from "vitest";
import { did, eventType } from "@/lib/conditions/wire";
import { Catalog } from "@/lib/engine/catalog/catalog";
import { mergeProfiles } from "@/lib/engine/identity/merge-profiles";
import { parseDefinition } from "@/lib/model/definitions";
import { blankProfile } from "@/lib/model/profile";
import { action, count, event, login, openShop, view } from "@/test/shop";
import { secondShop } from "@/test/two-processes";
import { saveDefinition } from "../definitions/save";
import { mergePeople, previewMerge, undoMerge } from "./merge";

async function openMergingShop() {
  const shop = await openShop();
  const rule = (await shop.portrait.catalog.latest()).get("rule", "mergeOnLogin");
  expect(rule.metadata.enabled).toBe(false);
  await saveDefinition(shop.portrait, "rule", { ...rule, metadata: { ...rule.metadata, enabled: true } });
  return shop;
}

const consent = (status, statusDate) =>
  event("modifyConsent", { consent: { typeIdentifier: "news", status, statusDate } });

async function orphansIn({ portrait: { db } }) {
  const tables = await db.query(
    sql`SELECT table_name AS name FROM information_schema.columns WHERE column_name = 'profile_id' AND table_schema = 'public'`,
  );
  const counts = await Promise.all(
    tables.map(({ name }) => db.pool.query(`SELECT FROM ${name} WHERE profile_id NOT IN (SELECT id FROM profiles)`)),
  );
  return tables.filter((_, index) => counts[index].rowCount > 0).map(({ name }) => name);
}

test.each([
  ["defaultMergeStrategy", "ours", "theirs", "theirs"],
  ["defaultMergeStrategy", "ours", "", "ours"],
  ["noSuchStrategy", { a: 1, b: 1 }, { b: 2 }, { a: 1, b: 2 }],
  ["addMergeStrategy", { shop: 0.1 }, { shop: 0.2, blog: 1 }, { shop: 0.3, blog: 1 }],
  ["mostRecentMergeStrategy", "2025-01-01", "2024-01-01", "2025-01-01"],
  ["mostRecentMergeStrategy", "ours", "theirs", "theirs"],
  ["oldestMergeStrategy", "2025-01-01", "2024-01-01", "2024-01-01"],
  ["oldestMergeStrategy", "ours", "theirs", "ours"],
  ["nonEmptyMergeStrategy", "ours", "theirs", "ours"],
  ["nonEmptyMergeStrategy", [], ["theirs"], ["theirs"]],
])("%s merges %j and %j into %j", (mergeStrategy, ours, theirs, expected) => {
  const stored = [parseDefinition("propertyType", { metadata: { id: "x" }, mergeStrategy })];
  const { properties } = new Catalog({ stored, timeZone: "UTC", plugins: [] });
  const master = blankProfile("a", { x: ours, firstVisit: "2020-01-01" });
  expect(
    mergeProfiles(master, blankProfile("b", { x: theirs, firstVisit: "2021-01-01" }), properties).properties.x,
  ).toEqual(expected);
});

test("a login moves events, sessions, lists, goals, consents and counts to the earlier profile", async () => {
  const shop = await openMergingShop();
  await shop.saveSegment("keen", did("view", { minimumEventCount: 3 }));
  await shop.save("goal", "wished", { targetEvent: eventType("wish") });
  await shop.saveRule(
    "list",
    eventType("wish"),
    [action("addToListsAction", { listIdentifiers: ["wishers"] }), count("gifts")],
    { oncePerPerson: true },
  );
  await shop.track("laptop", view(), consent("GRANTED", "2026-01-01"), login("Ada@example.com"));
  shop.clock.advance({ hours: 1 });
  await shop.track("phone", view(), event("wish"), consent("REVOKED", "2026-02-01"));

  const response = await shop.context({
    sessionId: "phone-visit",
    events: [view(), login(" ada@EXAMPLE.com "), event("wish")],
    requireSegments: true,
  });

  expect(response).toMatchObject({ profileId: "laptop", profileSegments: ["keen"] });
  expect(await shop.profile("phone")).toMatchObject({
    itemId: "laptop",
    properties: {
      nbOfVisits: 2,
      pageViewCount: { shop: 3 },
      gifts: 1,
      firstVisit: "2026-06-15T12:00:00Z",
      lastVisit: "2026-06-15T13:00:00Z",
    },
    systemProperties: { lists: ["wishers"], goals: { wishedTargetReached: "2026-06-15T13:00:00Z" } },
  });
  expect((await shop.profile("phone")).consents).toEqual({});
  expect(await shop.eventsOf("laptop")).toHaveLength(10);
  expect(await shop.session("phone-visit")).toMatchObject({
    profileId: "laptop",
    size: 2,
    profile: { itemId: "laptop" },
  });
  expect(await orphansIn(shop)).toEqual([]);
});

test("two people who log in on one browser are not merged", async () => {
  const shop = await openMergingShop();
  await shop.track("browser", view(), login("ada@example.com", { firstName: "Ada" }));

  const { profileId: bo } = await shop.track("browser", login("bo@example.com", { firstName: "Bo" }), view());
  expect(bo).not.toBe("browser");
  expect(await shop.propertiesOf(bo)).toMatchObject({ firstName: "Bo", nbOfVisits: 1 });
  expect((await shop.eventsOf(bo)).map(({ eventType }) => eventType)).toEqual(["login", "view"]);
  expect((await shop.session("browser-visit")).profileId).toBe(bo);

  expect((await shop.track("browser", login("ada@example.com"))).profileId).toBe("browser");
  expect(await shop.propertiesOf("browser")).toMatchObject({ firstName: "Ada", pageViewCount: { shop: 1 } });
  expect(await shop.portrait.db.prisma.merge.count()).toBe(0);
});

test("junk keys merge nobody, and accents tell people apart", async () => {
  const shop = await openMergingShop();
  const keys = ["null", " Undefined ", "", "  ", null, {}]
    .flatMap((junk) => [junk, junk])
    .concat("josé@example.com", "jose@example.com");
  for (const [index, key] of keys.entries()) await shop.track(`visitor-${index}`, login(key));
  expect(await shop.portrait.db.prisma.profile.count()).toBe(keys.length);
});

test("100 parallel events to two profiles that log in as one person, on two servers, end in one profile", async () => {
  const shop = await openMergingShop();
  await shop.save("propertyType", "clicks", { mergeStrategy: "addMergeStrategy" });
  await shop.saveRule("count", eventType("click"), [count("clicks")]);
  await shop.saveSegment("hundred", did("click", { minimumEventCount: 100 }));
  const servers = [shop, await secondShop(shop)];

  await Promise.all(
    Array.from({ length: 102 }, async (_, index) => {
      await new Promise((resolve) => setTimeout(resolve, index));
      const sent = index === 40 || index === 43 ? login("ada@example.com") : event("click");
      return servers[(index >> 1) % 2].track(index % 2 ? "phone" : "laptop", sent);
    }),
  );

  expect(await shop.portrait.db.prisma.profile.count()).toBe(1);
  const survivor = await shop.profile("phone");
  expect(survivor).toMatchObject({ properties: { clicks: 100 }, segments: ["hundred"] });
  expect(await shop.eventsOf(survivor.itemId)).toHaveLength(102);
  expect(await orphansIn(shop)).toEqual([]);
});

test("simultaneous first logins of one person, on two servers, make one profile", async () => {
  const shop = await openMergingShop();
  const servers = [shop, await secondShop(shop)];
  await Promise.all(
    Array.from({ length: 8 }, (_, index) =>
      servers[index % 2].context({ sessionId: `s${index}`, events: [login("ada@example.com")] }),
    ),
  );
  expect(await shop.portrait.db.prisma.profile.count()).toBe(1);
  expect(await orphansIn(shop)).toEqual([]);
});

test("a merge is previewed, recorded and undone, keeping what happened since", async () => {
  const shop = await openShop();
  const { portrait } = shop;
  await shop.saveSegment("buyers", did("purchase"));
  await shop.saveProfile("ada", { city: "Lyon", company: "Rive" });
  await shop.saveProfile("bo", { city: "Graz", company: "Alm", kids: 2 });
  await shop.saveProfile("old-bo", {}, { mergedWith: "bo" });
  await shop.track("ada", view());
  await shop.track("bo", view(), view(), event("purchase"), consent("GRANTED"));

  const preview = await previewMerge(portrait, "ada", "bo");
  expect(await portrait.db.prisma.profile.count()).toBe(2);
  await mergePeople(portrait, "ada", "bo", "admin");
  expect(await shop.profile("old-bo")).toEqual(preview);
  expect(preview).toMatchObject({ itemId: "ada", properties: { city: "Graz" }, segments: ["buyers"] });

  await shop.saveProfile("ada", { company: "New" });
  await shop.track("ada", view());
  const { id } = await portrait.db.prisma.merge.findFirst();
  expect(await undoMerge(portrait, "ada", id)).toBe("bo");

  const [ada, bo] = [await shop.profile("ada"), await shop.profile("old-bo")];
  expect(ada).toMatchObject({
    properties: { city: "Lyon", company: "New", nbOfVisits: 1, pageViewCount: { shop: 2 } },
    segments: [],
  });
  expect([ada.properties.kids, ada.consents]).toEqual([undefined, {}]);
  expect(bo).toMatchObject({
    itemId: "bo",
    properties: { city: "Graz" },
    segments: ["buyers"],
    consents: { news: { status: "GRANTED" } },
  });
  expect([(await shop.eventsOf("ada")).length, (await shop.eventsOf("bo")).length]).toEqual([2, 4]);
  expect((await shop.session("bo-visit")).profileId).toBe("bo");
  await expect(undoMerge(portrait, "ada", id)).rejects.toThrow("already been undone");
});

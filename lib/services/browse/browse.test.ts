import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { did, eventProperty, eventType, profileProperty } from "@/lib/conditions/wire";
import { openTestPortrait } from "@/test/portrait";
import { AS_PEER, action, event, openShop, PEER_KEY, set, shopOn, view } from "@/test/shop";
import { bulkChangesJob } from "../editing/bulk";
import { readTrace } from "./events";

let shop;

async function call(path, body, method = body ? "POST" : "GET") {
  const response = await shop.app.request(`/api${path}`, {
    method,
    headers: shop.adminHeaders,
    body: JSON.stringify(body),
  });
  const answer = response.status === 204 ? undefined : await response.json();
  return response.ok ? answer : { status: response.status, ...answer };
}

const ids = async (query) => (await call("/profiles/search", query)).people.map(({ itemId }) => itemId);
const change = (people, what) => call("/profiles/changes", { ids: people, change: what });

async function idsByPages(query) {
  const found = [];
  for (let after, first = true; first || after; first = false) {
    const page = await call("/profiles/search", { ...query, after, limit: 2 });
    found.push(...page.people.map(({ itemId }) => itemId));
    after = page.next;
  }
  return found;
}

beforeAll(async () => {
  shop = shopOn(await openTestPortrait({ now: Date.parse("2026-03-10T12:00:00Z"), settings: { peerKey: PEER_KEY } }));
  await shop.save("userList", "vip");
  await shop.saveSegment("buyers", did("purchase"));
  await shop.saveRule("move", eventType("purchase"), [set("properties.city", "Lyon")]);
  await shop.save("goal", "bought", { targetEvent: eventType("purchase") });
  const people = { ada: ["Adélaïde", 36], bob: ["bob", 9], cy: ["Cy", 36], di: ["", null], ed: [], flo: ["Flo", 100] };
  for (const [id, [firstName, age]] of Object.entries(people))
    await shop.saveProfile(id, { firstName, age, city: "Paris" });
  await shop.track("ada", view("/a"), view("/b"));
  shop.clock.advance({ days: 1 });
  await shop.track("ada", event("purchase", { amount: 20 }));
  await shop.track("bob", event("purchase", { amount: 5 }, { scope: "app" }));
});
afterAll(() => shop.close());

describe("the list of people", () => {
  test("searches by the start of a name or id, whatever the accents, within a filter", async () => {
    expect(await ids({ search: "adelai" })).toEqual(["ada"]);
    expect(await ids({ search: "ed" })).toEqual(["ed"]);
    expect(await ids({ search: "cy", condition: did("purchase") })).toEqual([]);
    expect(await call("/profiles/count", { condition: did("purchase") })).toEqual({ count: 2 });
  });

  test.each([
    ["properties.age", ["bob", "ada", "cy", "flo", "di", "ed"]],
    ["-properties.age", ["flo", "cy", "ada", "bob", "ed", "di"]],
    ["properties.firstName", ["ada", "bob", "cy", "flo", "di", "ed"]],
    ["addedAt", ["ada", "bob", "cy", "di", "ed", "flo"]],
    ["-addedAt", ["flo", "ed", "di", "cy", "bob", "ada"]],
  ])("pages by %s through ties and missing values", async (sort, expected) => {
    expect(await idsByPages({ sort })).toEqual(expected);
  });

  test.each([
    [{ sort: "segments" }, "sort"],
    [{ after: "nonsense" }, "after"],
    [{ condition: { type: "noSuchCondition", parameterValues: {} } }, "condition.type"],
  ])("refuses %j, naming the field", async (query, field) => {
    expect(await call("/profiles/search", query)).toMatchObject({ status: 400, field });
  });
});

describe("one person", () => {
  test("the timeline tells what happened, effects above their cause, the same on pages of any size", async () => {
    const { entries, sessions } = await call("/profiles/ada/timeline");
    expect(entries.map((entry) => entry.event?.eventType ?? entry.kind)).toEqual([
      "membership",
      "goal",
      "purchase",
      "view",
      "view",
    ]);
    expect(entries[2].runs).toContainEqual(
      expect.objectContaining({
        ruleId: "move",
        changes: [{ on: "profile", path: "properties.city", from: "Paris", to: "Lyon" }],
      }),
    );
    expect(sessions.map(({ itemId }) => itemId)).toEqual(["ada-visit"]);

    let after = "";
    for (const expected of entries) {
      const page = await call(`/profiles/ada/timeline?limit=1${after && `&after=${after}`}`);
      expect(page.entries).toEqual([expected]);
      after = page.next;
    }
    expect(after).toBeUndefined();
    expect((await call("/profiles/ada/timeline?kind=goal")).entries).toHaveLength(1);
  });

  test("a property names what last set it, only while that value stands", async () => {
    const origin = async () =>
      (await call("/profiles/bob/properties")).find(({ path }) => path === "properties.city").origin;
    expect(await origin()).toMatchObject({ kind: "rule", ruleId: "move" });
    await change(["bob"], { kind: "setProperty", path: "properties.city", value: "Bern" });
    expect(await origin()).toMatchObject({ kind: "edit", author: "admin" });
    await shop.saveProfile("bob", { city: "Oslo" });
    expect(await origin()).toBeUndefined();
  });

  test("an edit follows its value through a merge and back, and goes with the profile", async () => {
    const originAt = async (id) =>
      (await call(`/profiles/${id}/properties`)).find(({ value }) => value === "Oak")?.origin;
    const holders = async () =>
      (await shop.portrait.db.prisma.propertyEdit.findMany({ where: { path: "properties.tree" } })).map(
        ({ profileId }) => profileId,
      );
    for (const id of ["kept", "twin"]) await shop.saveProfile(id);
    await change(["twin"], { kind: "setProperty", path: "properties.tree", value: "Oak" });
    await call("/profiles/kept/merges", { otherId: "twin" });
    expect(await originAt("kept")).toMatchObject({ kind: "edit", author: "admin" });
    expect(await holders()).toEqual(["kept"]);

    const [{ id }] = (await call("/profiles/kept/identity")).merges;
    await call(`/profiles/kept/merges/${id}/undo`, {});
    expect([await originAt("kept"), await originAt("twin")]).toMatchObject([undefined, { kind: "edit" }]);
    for (const id of ["kept", "twin"])
      await shop.app.request(`/cxs/profiles/${id}`, { method: "DELETE", headers: shop.adminHeaders });
    expect(await holders()).toEqual([]);
  });

  test.each([
    [{ kind: "setProperty", path: "properties.nbOfVisits", value: 9 }, "change.path"],
    [{ kind: "setProperty", path: "systemProperties.lists", value: [] }, "change.path"],
    [{ kind: "setProperty", path: "properties.city.name", value: "x" }, "change.path"],
    [{ kind: "setProperty", path: "properties.city" }, "change.value"],
    [{ kind: "addToList", listId: "absent" }, "change.listId"],
  ])("the change %j is refused", async (what, field) => {
    expect(await change(["cy"], what)).toMatchObject({ status: 400, field });
  });

  test("a withdrawn consent stays in the history", async () => {
    for (const status of ["GRANTED", "REVOKED"])
      await change(["cy"], { kind: "setConsent", consent: { typeIdentifier: "news", status } });
    expect((await call("/profiles/cy/consents")).map(({ status }) => status)).toEqual(["REVOKED", "GRANTED"]);
  });
});

test("a change to everyone who matches runs in the background, and one that cannot go on says why", async () => {
  const run = () => bulkChangesJob.run(shop.portrait, new AbortController().signal);
  const filter = { condition: profileProperty("properties.age", "equals", 36) };
  expect(await call("/bulk-changes", { filter, change: { kind: "addToList", listId: "vip" } })).toMatchObject({
    total: 2,
  });
  const { id } = await call("/bulk-changes", {
    filter,
    change: { kind: "setProperty", path: "properties.age.x", value: 1 },
  });
  await run();
  expect(await call("/lists/sizes")).toEqual({ lists: [{ id: "vip", members: 2 }] });
  expect(await call("/bulk-changes")).toMatchObject([{ id, error: expect.stringContaining("not an object") }]);
  await call(`/bulk-changes/${id}`, undefined, "DELETE");
  expect(await call("/bulk-changes")).toEqual([]);
});

test("events are filtered, counted by day and traced", async () => {
  const { events } = await call("/events/search", { condition: eventProperty("properties.amount", "greaterThan", 10) });
  expect(events).toMatchObject([{ event: { eventType: "purchase" }, person: { itemId: "ada" } }]);
  const trace = await call(`/events/${events[0].event.itemId}/trace`);
  expect(trace.runs.map(({ ruleId }) => ruleId)).toContain("move");
  expect(trace.memberships).toEqual([{ segmentId: "buyers", joined: true }]);

  const { types } = await call("/events/volume", { period: "7d", scope: "shop" });
  expect(types[0]).toEqual({ eventType: "view", total: 2, counts: [0, 0, 0, 0, 0, 2, 0] });
});

test("a trace has the joins that were written a moment after the event arrived, and not a later event's", async () => {
  const { track, context, clock, eventsOf, portrait, saveSegment } = await openShop();
  await saveSegment("buyers", did("purchase"));
  await track("ada", view());
  clock.advance({ seconds: 1 });
  await context({ profileId: "ada", events: [event("purchase")] }, AS_PEER, `?timestamp=${clock.now() - 30}`);
  const traces = await Promise.all((await eventsOf("ada")).map(({ itemId }) => readTrace(portrait, itemId)));
  expect(traces.map(({ memberships }) => memberships)).toEqual([[], [{ segmentId: "buyers", joined: true }]]);
});

test("the overview counts what is stored, and a scope narrows activity but not people", async () => {
  await shop.save("campaign", "over", { entryCondition: eventType("view"), endDate: "2026-01-01" });
  await shop.save("campaign", "spring", { entryCondition: eventType("click") });
  await shop.track("ada", event("click"));
  expect(await call("/overview")).toMatchObject({
    people: 6,
    activePeople: 2,
    segments: [{ id: "buyers", count: 2 }],
    goals: [{ id: "bought", count: 2 }],
    campaigns: [{ id: "spring", count: 1 }],
  });
  expect(await call("/overview?scope=app")).toMatchObject({ people: 6, activePeople: 1 });
  expect((await call("/scopes")).map(({ id }) => id)).toEqual(["app", "shop"]);
});

test("a property is used by whatever tests it, also inside a past event, or sets it", async () => {
  await shop.saveSegment(
    "big",
    did("purchase", { eventCondition: eventProperty("properties.amount", "greaterThan", 9) }),
  );
  await shop.saveRule("tally", eventType("view"), [action("incrementPropertyAction", { propertyName: "views" })]);
  const uses = Object.fromEntries((await call("/properties/uses")).map(({ id, properties }) => [id, properties]));
  expect(uses.big).toContainEqual({ item: "event", path: "properties.amount" });
  expect(uses.tally).toContainEqual({ item: "profile", path: "properties.views" });
});

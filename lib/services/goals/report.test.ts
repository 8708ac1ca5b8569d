import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { condition, eventType, profileProperty } from "@/lib/conditions/wire";
import { openTestPortrait } from "@/test/portrait";
import { event, PEER_KEY, shopOn, view } from "@/test/shop";
import { campaignFigures, campaignResults } from "../campaigns/report";
import { conversionOf, intervalOf } from "./conversion";
import { goalFigures, goalResults } from "./report";
import { splitGoal } from "./split";
import { periodsBetween } from "./timeline";

const [landing, cart, purchase] = [view("/landing"), event("cart"), event("purchase")];
const iso = (instant) => new Date(instant).toISOString();
const countsOf = (rows) => rows.map(({ sessions, conversions }) => [sessions, conversions]);

describe("after three days in a small shop", () => {
  let shop;

  beforeAll(async () => {
    shop = shopOn(await openTestPortrait({ now: "2026-06-15T12:00:00Z", settings: { peerKey: PEER_KEY } }));
    await shop.save("goal", "checkout", { startEvent: eventType("cart"), targetEvent: eventType("purchase") });
    await shop.save("goal", "sale-cart", { campaignId: "sale", targetEvent: eventType("cart") });
    await shop.save("campaign", "sale", {
      entryCondition: condition("pageViewEventCondition", { pagePath: "/landing" }),
      startDate: "2026-06-15T00:00",
      endDate: "2026-06-30T00:00",
      timezone: "America/New_York",
      primaryGoal: "checkout",
      cost: 90,
    });
    for (const [id, eventDate] of Object.entries({
      mail: "2026-06-16T23:30",
      later: "2026-06-25",
      brief: "2026-06-01",
    }))
      await shop.save("campaignevent", id, { campaignId: "sale", eventDate });
    await shop.saveProfile("ada", { city: "Genève", tags: ["a", "b"], age: 9 });
    await shop.saveProfile("bob", { city: "geneve", tags: ["b"], age: 51 });

    const visit = (profileId, ...events) =>
      shop.context({ profileId, sessionId: profileId + shop.clock.now(), events });
    await visit("ada", landing, cart, purchase, purchase);
    await visit("bob", landing, cart);
    await visit("cy", purchase, cart);
    await visit("dee", view());
    shop.clock.set("2026-06-18T02:00:00Z");
    await visit("ada", landing, cart, purchase);
    await visit("eve", cart, purchase);
  });
  afterAll(() => shop.close());

  test("a goal counts sessions, once each, and a day without any has no rate", async () => {
    const report = await goalResults(shop.portrait, "checkout", {});
    expect(report).toMatchObject({ sessions: 5, conversions: 3, rate: 0.6, people: 2 });
    expect(report.funnel.map(({ sessions }) => sessions)).toEqual([6, 5, 3]);
    expect(report.timeline.periods.map(({ rate }) => rate)).toEqual([1 / 3, null, null, 1]);
  });

  test("a period or a scope narrows it, and the list agrees with the report", async () => {
    const figures = async (filter) =>
      countsOf((await goalFigures(shop.portrait, ["checkout", "gone", "sale-cart"], filter)).goals).flat();
    expect(await figures({})).toEqual([5, 3, 3, 3]);
    expect(await figures({ days: 1 })).toEqual([2, 2, 1, 1]);
    expect(await figures({ scope: "blog" })).toEqual([0, 0, 0, 0]);
    expect(await goalResults(shop.portrait, "checkout", { scope: "blog" })).toMatchObject({ rate: null, people: 0 });
  });

  test("a split groups values as conditions compare them, and keeps those without one", async () => {
    const split = async (item, path, type = "text") =>
      (await splitGoal(shop.portrait, "checkout", { item, path, type })).groups.map(
        ({ value, sessions, conversions }) => `${value?.toLowerCase().replace("è", "e")} ${conversions}/${sessions}`,
      );
    expect(await split("profile", "properties.city")).toEqual(["geneve 2/3", "undefined 1/2"]);
    expect(await split("profile", "properties.tags")).toEqual(["b 2/3", "a 2/2", "undefined 1/2"]);
    expect(await split("profile", "properties.age", "number")).toEqual(["9 2/2", "51 0/1", "undefined 1/2"]);
    expect(await split("session", "scope")).toEqual(["shop 3/5"]);
    expect(await split("session", "timeStamp", "date")).toEqual([
      expect.stringMatching(/ 1\/3$/),
      expect.stringMatching(/ 2\/2$/),
    ]);
  });

  test("a campaign counts only conversions in sessions that entered, by the days of its own zone", async () => {
    const report = await campaignResults(shop.portrait, "sale", {});
    expect(report).toMatchObject({ sessions: 3, conversions: 2, people: 2, peopleConverted: 1, costPerConversion: 45 });
    expect(report.goals).toMatchObject([
      { id: "checkout", belongs: false, conversions: 2 },
      { id: "sale-cart", belongs: true, conversions: 3 },
    ]);
    expect(report.timeline.periods.map(({ start, conversions }) => [iso(start), conversions])).toEqual([
      ["2026-06-15T04:00:00.000Z", 1],
      ["2026-06-16T04:00:00.000Z", 0],
      ["2026-06-17T04:00:00.000Z", 1],
    ]);
    expect(report.notes.map(({ definition, period }) => `${definition.itemId} ${period}`)).toEqual([
      "brief -1",
      "mail 1",
      "later -1",
    ]);
  });

  test("the whole cost is not spread over a part of the conversions", async () => {
    const costOf = async (filter) =>
      (await campaignFigures(shop.portrait, ["sale"], filter)).campaigns[0].costPerConversion;
    expect([await costOf({}), await costOf({ days: 1 }), await costOf({ scope: "shop" })]).toEqual([45, null, null]);
  });

  test("a mark of any shape is found as a rule would find it", async () => {
    const shapes = [
      { x: "" },
      { x: 0 },
      { x: null },
      { x: [] },
      { x: [null, 1] },
      { y: 1 },
      [{ x: 1 }],
      ["x"],
      "x",
      null,
    ];
    for (const [index, odd] of shapes.entries())
      await shop.saveProfile(`odd${index}`, {}, { systemProperties: { odd } });
    await shop.saveSegment("marked", profileProperty("systemProperties.odd.x", "exists"));
    const marked = [];
    for (const index of shapes.keys()) if ((await shop.segmentsOf(`odd${index}`)).length > 0) marked.push(index);
    expect(marked).toEqual([0, 1, 4, 6]);
  });

  test.each([
    ["/api/goals/gone/report", 404],
    ["/api/campaigns/gone/report", 404],
    ["/api/scoring/gone/people", 404],
    ["/api/goals/checkout/report?days=0", 400],
    ["/api/goals/checkout/split?item=session&path=", 400],
  ])("%s answers %i", async (path, status) => {
    expect((await shop.app.request(path, { headers: shop.adminHeaders })).status).toBe(status);
  });
});

test.each([
  [263, 81, 0.2553, 0.3662],
  [20, 0, 0, 0.1611],
  [29, 1, 0.0061, 0.1718],
  [1, 1, 0.2065, 1],
])("Wilson's interval for %i sessions and %i conversions", (sessions, conversions, low, high) => {
  expect(intervalOf(conversionOf(sessions, conversions))).toEqual({
    low: expect.closeTo(low, 4),
    high: expect.closeTo(high, 4),
  });
});

test("periods follow the clocks through a change to summer time, and grow with the span", () => {
  const between = (first, last) => periodsBetween(Date.parse(first), Date.parse(last), "Europe/Zurich");
  expect(between("2026-03-28T12:00Z", "2026-03-30T13:00Z").starts.map(iso)).toEqual([
    "2026-03-27T23:00:00.000Z",
    "2026-03-28T23:00:00.000Z",
    "2026-03-29T22:00:00.000Z",
  ]);
  const units = ["2026-05-31", "2026-04-01", "2025-06-01", "2020-01-01", "1990-01-01"].map(
    (first) => between(first, "2026-06-01").unit,
  );
  expect(units).toEqual(["hour", "day", "week", "month", "year"]);
});

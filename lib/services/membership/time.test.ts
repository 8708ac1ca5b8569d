import sql from "sql-template-tag";
import { expect, test } from "vitest";
import { resolveCondition } from "@/lib/conditions/resolve";
import { all, condition, did, eventType, profileProperty } from "@/lib/conditions/wire";
import { profilesWhere } from "@/lib/db/conditions/compile";
import { count, event, openShop } from "@/test/shop";
import { setTimeZone } from "../definitions/workspace";

const onJoining = condition("segmentEnteredEventCondition", { segmentId: "recent-buyers" });

test("a buyer leaves the segment when the purchase is a day old, and the rules hear of both", async () => {
  const shop = await openShop();
  await shop.saveSegment("recent-buyers", did("purchase", { numberOfDays: 1 }));
  await shop.saveRule("joined", onJoining, [count("joins")], { metadata: { scope: "another-site" } });
  await shop.saveRule("left", eventType("segmentLeft"), [count("exits")]);
  await shop.track("ada", event("purchase"));

  await shop.advanceClock({ hours: 23, minutes: 59 });
  expect(await shop.segmentsOf("ada")).toEqual(["recent-buyers"]);

  await shop.advanceClock({ minutes: 1 });
  expect(await shop.profile("ada")).toMatchObject({ segments: [], properties: { joins: 1, exits: 1 } });
});

test("a tick writes only to those whose dates crossed an edge, and one after a long stop catches up", async () => {
  const shop = await openShop();
  const lapsed = profileProperty("properties.lastOrder", "lessThan", { propertyValueDateExpr: "now-30d" });
  await shop.saveSegment("lapsed", lapsed);
  await shop.save("scoring", "risk", {
    elements: [{ condition: condition("profileSegmentCondition", { segments: ["lapsed"] }), value: 5 }],
  });
  await shop.advanceClock({ minutes: 1 });
  await shop.saveProfile("soon", { lastOrder: "2026-05-16T12:10:00Z" });
  await shop.saveProfile("later", { lastOrder: "2026-06-01" });
  await shop.saveProfile("never", { lastOrder: "2027-01-01" });

  await shop.advanceClock({ minutes: 10 });
  expect(await shop.profile("soon")).toMatchObject({ segments: ["lapsed"], scores: { risk: 5 } });
  expect(await shop.portrait.db.prisma.watchedProfile.findMany()).toMatchObject([{ profileId: "soon" }]);

  await shop.advanceClock({ days: 90 });
  expect(await shop.segmentsOf("later")).toEqual(["lapsed"]);
  expect(await shop.profile("never")).toMatchObject({ segments: [], version: 1 });
});

test("an abandoned cart, an expiring consent and a birthday take effect with no event", async () => {
  const shop = await openShop();
  const steps = [
    { eventCondition: eventType("cart") },
    { eventCondition: eventType("purchase"), negate: true, withinMinutes: 60 },
  ];
  await shop.saveSegment("abandoned", condition("eventSequenceCondition", { steps }));
  await shop.saveSegment("mailable", condition("consentCondition", { typeIdentifier: "news" }));
  await shop.saveSegment("adults", profileProperty("properties.age", "greaterThanOrEqualTo", 18));
  const consents = { news: { typeIdentifier: "news", status: "GRANTED", revokeDate: "2026-06-15T14:00:00Z" } };
  await shop.saveProfile("ada", { birthDate: "2008-06-16" }, { consents });
  await shop.track("ada", event("cart"));

  const seen = [await shop.segmentsOf("ada")];
  for (const hours of [1, 1, 10]) {
    await shop.advanceClock({ hours });
    seen.push(await shop.segmentsOf("ada"));
  }
  expect(seen).toEqual([["mailable"], ["abandoned", "mailable"], ["abandoned"], ["abandoned", "adults"]]);
});

const today = profileProperty("properties.date", "isDay", { propertyValueDateExpr: "now" });
const birthday = condition("anniversaryCondition", { propertyName: "properties.date" });

test.each([
  [
    "New York at 22:00",
    "America/New_York",
    "2026-06-16T02:00:00Z",
    today,
    ["2026-06-15", "2026-06-16T03:59:59Z"],
    ["2026-06-16", "2026-06-15T03:59:59Z"],
  ],
  [
    "Auckland",
    "Pacific/Auckland",
    "2026-06-15T13:00:00Z",
    birthday,
    ["1990-06-16", "1990-06-15T12:00:00Z"],
    ["1990-06-15"],
  ],
  [
    "a day of 23 hours",
    "America/New_York",
    "2026-03-08T16:00:00Z",
    today,
    ["2026-03-08T05:00:00Z", "2026-03-09T03:59:59Z", "2026-03-08T02:30"],
    ["2026-03-08T04:59:59Z", "2026-03-09T04:00:00Z"],
  ],
  [
    "28 February of a common year",
    "Europe/Zurich",
    "2027-02-27T23:30:00Z",
    birthday,
    ["2000-02-29", "2001-02-28"],
    ["2001-03-01", "2001-02-27"],
  ],
  ["29 February", "Europe/Zurich", "2028-02-29T12:00:00Z", birthday, ["2000-02-29"], ["2001-02-28", "2001-03-01"]],
])("%s: preview, saved segment, rule and score agree", async (_name, timeZone, now, when, inside, outside) => {
  const shop = await openShop({ now });
  const { portrait } = shop;
  const dates = [...inside, ...outside];
  await Promise.all(dates.map((date, index) => shop.saveProfile(`p${index}`, { date })));
  await shop.saveSegment("today", when);
  await setTimeZone(portrait, timeZone);
  await shop.save("scoring", "today", { elements: [{ condition: when, value: 1 }] });
  await shop.saveRule("today", all(eventType("ping"), when), [count("fired")]);

  const node = resolveCondition(when, "segment", (await portrait.catalog.latest()).conditionTypes);
  const { from, where } = profilesWhere(node, { now: shop.clock.now(), timeZone });
  const previewed = (await portrait.db.query(sql`SELECT p.id FROM ${from} WHERE ${where}`)).map(({ id }) => id);
  for (const [index, date] of dates.entries()) {
    await shop.track(`p${index}`, event("ping"));
    const { segments, scores, properties } = await shop.profile(`p${index}`);
    const verdicts = [
      previewed.includes(`p${index}`),
      segments.includes("today"),
      properties.fired === 1,
      scores.today === 1,
    ];
    expect(verdicts, date).toEqual(Array(4).fill(inside.includes(date)));
  }

  await shop.advanceClock({ days: 2 });
  expect(await portrait.db.prisma.membership.count()).toBe(0);
});

import fc from "fast-check";
import sql from "sql-template-tag";
import { expect, test } from "vitest";
import { all, any, condition, eventProperty, eventType, sessionProperty } from "@/lib/conditions/wire";
import { parseDefinition } from "@/lib/model/definitions";
import { event, openShop, view } from "@/test/shop";
import { campaignResults } from "../campaigns/report";
import { saveDefinitions } from "../definitions/save";
import { rehearseCampaign, rehearseGoal } from "./rehearsal";
import { goalResults } from "./report";

const viewed = (pagePath) => condition("pageViewEventCondition", { pagePath });
const sessionStarts = condition("sessionCreatedEventCondition");
const purchase = eventType("purchase");

const CAMPAIGNS = {
  landing: { entryCondition: viewed("/landing") },
  quick: { entryCondition: all(viewed("/landing"), sessionProperty("duration", "lessThanOrEqualTo", 3000)) },
  lingering: { entryCondition: sessionProperty("duration", "greaterThan", 3000) },
  opening: { entryCondition: sessionStarts },
};

const GOALS = {
  plain: { targetEvent: purchase },
  cart: { startEvent: eventType("cart"), targetEvent: purchase },
  twice: { startEvent: purchase, targetEvent: purchase },
  large: {
    startEvent: sessionStarts,
    targetEvent: all(purchase, eventProperty("properties.total", "greaterThan", 50)),
  },
  deep: { targetEvent: all(any(purchase, eventType("cart")), sessionProperty("size", "greaterThanOrEqualTo", 2)) },
  secondPage: { targetEvent: all(eventType("view"), sessionProperty("size", "equals", 1)) },
  elsewhere: { targetEvent: purchase, metadata: { scope: "blog" } },
  ...Object.fromEntries(
    Object.keys(CAMPAIGNS).flatMap((campaignId) => [
      [`${campaignId}-plain`, { campaignId, targetEvent: eventType("view") }],
      [`${campaignId}-opened`, { campaignId, startEvent: sessionStarts, targetEvent: purchase }],
      [`${campaignId}-entered`, { campaignId, startEvent: viewed("/landing"), targetEvent: eventType("cart") }],
    ]),
  ),
};

const step = fc.constantFrom(
  view("/"),
  view("/landing"),
  event("cart"),
  event("purchase", { total: 20 }),
  event("purchase", { total: 80 }),
);
const request = fc.array(step, { minLength: 1, maxLength: 2 });
const VISITS = fc.sample(fc.array(request, { minLength: 1, maxLength: 4 }), { seed: 7, numRuns: 40 });

async function sendVisits(shop, prefix) {
  for (let round = 0; round < 4; round++) {
    await Promise.all(VISITS.map((visit, index) => visit[round] && shop.track(`${prefix}${index}`, ...visit[round])));
    shop.clock.advance({ seconds: 2 });
  }
}

async function contentsOf({ portrait: { db } }) {
  const tables = ["profiles", "sessions", "events", "definitions"];
  return Promise.all(
    tables.map((table) =>
      db.query(sql`SELECT md5(query_to_xml(${`SELECT * FROM ${table} t ORDER BY t::text`}, true, false, '')::text)`),
    ),
  );
}

async function each(definitions, work) {
  const entries = Object.entries(definitions).map(async ([id, fields]) => [id, await work(id, fields)]);
  return Object.fromEntries(await Promise.all(entries));
}

const named = (id, fields) => ({ ...fields, metadata: { ...fields.metadata, id } });

const saveAll = (portrait, kind, definitions) =>
  saveDefinitions(
    portrait,
    Object.entries(definitions).map(([id, fields]) => parseDefinition(kind, named(id, fields))),
  );

test("a rehearsal writes nothing, and predicts what the saved goals and campaigns count on the same traffic", async () => {
  const shop = await openShop();
  const { portrait } = shop;
  await sendVisits(shop, "earlier");
  const entries = await each(
    CAMPAIGNS,
    async (_id, draft) => (await rehearseCampaign(portrait, { draft, days: 1 })).conversions,
  );
  await saveAll(portrait, "campaign", CAMPAIGNS);
  const rehearseAll = () =>
    each(GOALS, async (id, fields) => (await rehearseGoal(portrait, { draft: named(id, fields), days: 1 })).funnel);
  const before = await contentsOf(shop);
  const funnels = await rehearseAll();
  expect(await contentsOf(shop)).toEqual(before);

  await saveAll(portrait, "goal", GOALS);
  shop.clock.advance({ days: 2 });
  await sendVisits(shop, "later");
  expect(await each(GOALS, async (id) => (await goalResults(portrait, id, { days: 1 })).funnel)).toEqual(funnels);
  expect(await each(CAMPAIGNS, async (id) => (await campaignResults(portrait, id, {})).sessions)).toEqual(entries);
  expect(Object.keys(GOALS).filter((id) => funnels[id].at(-1).sessions === 0)).toEqual(["elsewhere"]);

  // The marks that the saved ones have left do not sway a further rehearsal.
  expect(await rehearseAll()).toEqual(funnels);
});

test("a rehearsal says what it cannot know, and names a faulty field", async () => {
  const shop = await openShop();
  await shop.track("ada", view("/landing"));
  const entering = (dates) => rehearseCampaign(shop.portrait, { draft: { ...CAMPAIGNS.landing, ...dates }, days: 30 });
  const reaching = (targetEvent) => rehearseGoal(shop.portrait, { draft: { targetEvent }, days: 30 });

  expect(await entering({ startDate: "2027-01-01" })).toMatchObject({ conversions: 1, ignoresDates: true });
  expect(await entering({ endDate: "2026-06-01" })).toMatchObject({ conversions: 0, endedEarlier: false });
  expect(await entering({ endDate: "2026-05-01" })).toMatchObject({ ignoresDates: false, endedEarlier: true });
  expect(await reaching(eventType("segmentEntered"))).toMatchObject({ conversions: 0, unstored: ["segmentEntered"] });

  const refusal = (...path) => ({ problems: [{ path }] });
  await expect(entering({ startDate: "2026-02-01", endDate: "2026-01-01" })).rejects.toMatchObject(refusal("endDate"));
  await expect(entering({ timezone: "Mars/Olympus" })).rejects.toMatchObject(refusal("timezone"));
  await expect(entering({ currency: "EUX" })).rejects.toMatchObject(refusal("currency"));
  await expect(reaching(condition("nonsense"))).rejects.toMatchObject(refusal("targetEvent", "type"));
});

import fc from "fast-check";
import sql from "sql-template-tag";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { evaluate } from "@/lib/conditions/evaluate";
import { flatten, resolveRows } from "@/lib/conditions/explain/rows";
import { BUILT_IN_CONDITION_TYPES } from "@/lib/conditions/types";
import { all, any, condition, did, not, profileProperty } from "@/lib/conditions/wire";
import { NOW, profileConditions, samplePeople } from "@/test/arbitrary-conditions";
import { openTestPortrait } from "@/test/portrait";
import { event, openShop, shopOn } from "@/test/shop";
import { storeItems } from "@/test/store-items";
import { savePersona } from "../personas/personas";
import { readVocabulary, suggestValues } from "../vocabulary/read";
import { explainCondition, findCandidates } from "./explain";
import { breakdownOf, overlapOf, sizesByDay } from "./insights";
import { previewDraft, previewPeople } from "./preview";
import { dateEdges, numberEdges } from "./ranges";

const age = (operator, value) => profileProperty("properties.age", operator, value);
const city = (value) => profileProperty("properties.city", "equals", value);
const inSegment = (id) => condition("profileSegmentCondition", { segments: [id] });

describe("in a small shop", () => {
  let shop;
  const preview = (wire, segmentId) => previewDraft(shop.portrait, { condition: wire, segmentId, estimate: true });

  beforeAll(async () => {
    shop = shopOn(await openTestPortrait({ settings: { peerKey: "a-peer-key-for-tests" } }));
    await shop.saveProfile("ada", {
      firstName: "Ada",
      age: 36,
      city: "Genève",
      tags: ["a", "b"],
      orders: [{ sku: "x" }],
    });
    await shop.saveProfile("bob", { age: 51, city: "geneve", renewal: "2026-07-01" });
    await shop.saveProfile("cy", { age: 17, city: "Bern" });
    await shop.saveProfile(
      "dee",
      {},
      { consents: { "shop/news": { scope: "shop", typeIdentifier: "news", status: "GRANTED" } } },
    );
    await shop.track("ada", event("addToCart", { amount: 40 }), event("addToCart", { amount: 2, channel: "app" }));
    await shop.saveSegment("adults", age("greaterThanOrEqualTo", 18));
    await shop.saveSegment("local-adults", all(inSegment("adults"), city("Geneve")));
    await shop.save("scoring", "fit", { elements: [{ condition: inSegment("local-adults"), value: 5 }] });
  });
  afterAll(() => shop.close());

  test("every row and group is counted, and unfinished rows are left out", async () => {
    const { counts, problems } = await preview(
      all(not(any(city("Bern"), did("addToCart"))), age("equals"), age("exists")),
    );
    expect(counts).toMatchObject({ total: 4, estimated: false, rows: { "": 1, 0: 2, "0.0": 1, 0.1: 1, 2: 3 } });
    expect(counts.rows[1]).toBeUndefined();
    expect(problems).toMatchObject([
      { path: ["parameterValues", "subConditions", 1, "parameterValues", "propertyValue"] },
    ]);
  });

  test("a draft says who would join and leave, and what else would change", async () => {
    const draft = { condition: age("lessThan", 40), segmentId: "adults" };
    const idsOf = async (which) =>
      (await previewPeople(shop.portrait, { ...draft, which, offset: 0, limit: 9 })).people.map(({ itemId }) => itemId);
    expect(await preview(draft.condition, "adults")).toMatchObject({
      counts: { joins: 1, leaves: 1 },
      affected: [{ id: "local-adults" }, { id: "fit" }],
    });
    expect([await idsOf("matches"), await idsOf("joins"), await idsOf("leaves")]).toEqual([
      ["ada", "cy"],
      ["cy"],
      ["bob"],
    ]);
  });

  test("at zero matches the row that removed the last people is named", async () => {
    const { emptiedBy } = await preview(all(city("Geneve"), age("lessThan", 20), age("exists")));
    expect(emptiedBy).toEqual({ key: "1", removed: 2 });
  });

  test("a loop of segments is reported before saving", async () => {
    expect((await preview(inSegment("local-adults"), "adults")).problems[0].message).toMatch(
      /cannot depend on themselves/,
    );
  });

  test("a person or a persona is found and checked", async () => {
    await savePersona(shop.portrait, {
      itemId: "adam",
      itemType: "persona",
      properties: { age: 20 },
      segments: [],
      scores: {},
      consents: {},
      systemProperties: {},
    });
    expect((await findCandidates(shop.portrait, "Ada")).people).toMatchObject([
      { itemId: "ada" },
      { itemId: "adam", isPersona: true },
    ]);

    const rowsFor = async (someone) =>
      (await explainCondition(shop.portrait, all(age("lessThan", 30), did("addToCart")), someone)).explanation.children;
    expect(await rowsFor({ profileId: "ada" })).toMatchObject([
      { holds: false, actual: "36" },
      { holds: true, actual: "2 times; the last was just now" },
    ]);
    expect(await rowsFor({ personaId: "adam" })).toMatchObject([{ holds: true }, { holds: false, actual: "Never" }]);
    await expect(rowsFor({ profileId: "nobody" })).rejects.toThrow('There is no profile "nobody"');
  });

  test("members are broken down beside everyone, and overlap with other segments", async () => {
    const { groups } = await breakdownOf(shop.portrait, "adults", { path: "properties.city", type: "text" });
    expect(groups).toMatchObject([
      { value: expect.stringMatching(/^gen/i), members: 1, everyone: 0.5 },
      { value: "Bern", members: 0, everyone: 0.25 },
      { value: null, members: 0, everyone: 0.25 },
    ]);
    expect(await overlapOf(shop.portrait, "adults")).toMatchObject({
      size: 2,
      segments: [{ id: "local-adults", shared: 2 }],
    });
  });

  test("the vocabulary knows what is declared and what the data shows", async () => {
    const { properties, eventTypes, consents } = await readVocabulary(shop.portrait);
    const byPath = Object.fromEntries(properties.profile.map((property) => [property.path, property]));
    expect(byPath).toMatchObject({
      "properties.age": { name: "Age", type: "number", fill: 0.75, declaredAs: "age" },
      "properties.zipCode": { fill: 0 },
      "properties.renewal": { name: "Renewal", type: "date", fill: 0.25 },
      "properties.tags": { type: "text", multivalued: true, fill: 0.25 },
      "properties.orders": { type: "entries" },
      "properties.orders.sku": { name: "Orders sku" },
    });
    expect(eventTypes[0]).toMatchObject({ id: "addToCart", name: "Add to cart", count: 2 });
    expect(eventTypes[0].properties).toContainEqual(expect.objectContaining({ path: "properties.channel", fill: 0.5 }));
    expect(consents).toEqual([{ scope: "shop", typeIdentifier: "news" }]);
  });

  test("values are suggested with the count that a row on them would have", async () => {
    const suggested = async (request) =>
      (await suggestValues(shop.portrait, { item: "profile", search: "", limit: 9, ...request })).values;
    expect(await suggested({ path: "properties.city", search: "ÈVE" })).toEqual([
      { value: expect.stringMatching(/^gen/i), count: 2 },
    ]);
    expect(await suggested({ path: "properties.tags" })).toHaveLength(2);
    expect(await suggested({ item: "event", eventType: "ADDTOCART", path: "properties.channel" })).toEqual([
      { value: "app", count: 1 },
    ]);
  });
});

test("sizes by day are counted backwards from today's", async () => {
  const shop = await openShop({ now: "2026-06-13T12:00:00Z" });
  await shop.saveSegment("adults", age("greaterThanOrEqualTo", 18));
  await shop.saveProfile("ada", { age: 36 });
  await shop.saveProfile("bob", { age: 51 });
  shop.clock.advance({ days: 2 });
  await shop.saveProfile("bob", { age: 5 });

  const { segments } = await sizesByDay(shop.portrait, { ids: ["adults", "unknown"], days: 4 });
  expect(segments.map(({ days }) => days.map(({ size, joins, exits }) => [size, joins, exits]))).toEqual([
    [
      [0, 0, 0],
      [2, 2, 0],
      [2, 0, 0],
      [1, 0, 1],
    ],
  ]);
});

test("the count of every row and group is the evaluator's", async () => {
  const { portrait } = await openShop({ now: NOW });
  const people = samplePeople(40, 11);
  const each = (field) => people.flatMap((person) => person[field]);
  await storeItems(portrait.db, { profiles: each("profile"), events: each("events"), sessions: each("sessions") });

  async function agrees(wire) {
    const matches = (node) =>
      people.filter(({ profile, ...history }) => evaluate(node, { profile, history }, { now: NOW, timeZone: "UTC" }))
        .length;
    const entries = flatten(resolveRows(wire, "segment", BUILT_IN_CONDITION_TYPES).root);
    const { counts } = await previewDraft(portrait, { condition: wire, estimate: false });
    expect(counts.rows).toEqual(
      Object.fromEntries(entries.map(({ address, node }) => [address.join("."), matches(node)])),
    );
  }
  await fc.assert(fc.asyncProperty(profileConditions, agrees), { seed: 3, numRuns: 40 });
});

test("a large store gives a marked estimate, and an aborted count ends", async () => {
  const shop = await openShop();
  // Wide rows fill the pages that make a store large.
  await shop.portrait.db.query(sql`INSERT INTO profiles (id, properties)
    SELECT n, jsonb_build_object('age', n % 100, 'note', repeat('x', 1700)) FROM generate_series(1, 10000) n`);
  const draft = { condition: age("lessThan", 25) };

  const { counts: estimate } = await previewDraft(shop.portrait, { ...draft, estimate: true });
  expect(estimate.estimated).toBe(true);
  expect(Math.abs(estimate.rows[""] - 2500)).toBeLessThan(500);
  expect((await previewDraft(shop.portrait, { ...draft, estimate: false })).counts).toMatchObject({
    estimated: false,
    rows: { "": 2500 },
  });
  await expect(previewDraft(shop.portrait, { ...draft, estimate: false }, AbortSignal.abort())).rejects.toThrow(
    /abort/,
  );

  await shop.saveSegment("young", draft.condition);
  const { groups } = await breakdownOf(shop.portrait, "young", { path: "properties.age", type: "number" });
  expect(groups.slice(1, 3)).toMatchObject([
    { value: "10 to under 20", members: 0.4 },
    { value: "20 to under 30", members: 0.2 },
  ]);
});

test("ranges start at round numbers and at the starts of months", () => {
  expect(numberEdges(-310, 1480)).toEqual([-200, 0, 200, 400, 600, 800, 1000, 1200, 1400]);
  expect(numberEdges(0.11, 0.16)).toContain(0.15);
  const edges = dateEdges(Date.parse("2025-01-15"), Date.parse("2025-04-20"), { now: 0, timeZone: "Pacific/Auckland" });
  expect(edges.map((edge) => new Date(edge).toISOString())).toEqual([
    "2025-01-31T11:00:00.000Z",
    "2025-02-28T11:00:00.000Z",
    "2025-03-31T11:00:00.000Z",
  ]);
});

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { all, condition, eventType, not, profileProperty, sessionProperty } from "@/lib/conditions/wire";
import { idsOf, openCxs, pageView } from "@/test/cxs";

let cxs;
beforeAll(async () => {
  cxs = await openCxs();
});
afterAll(() => cxs.close());

const withId = (id) => ({ condition: profileProperty("metadata.id", "equals", id) });
const inCity = (city) => profileProperty("properties.city", "equals", city);
const inSegment = (id) => condition("profileSegmentCondition", { segments: [id], matchType: "in" });
const count = (propertyName) => ({ type: "incrementPropertyAction", parameterValues: { propertyName } });
const UNKNOWN = { vendorField: { kept: [1, null], alsoNull: null }, vendorNull: null };

describe.each([
  ["scope", "/scopes", {}],
  ["userList", "/lists", {}],
  ["segment", "/segments", { condition: { ...all(inCity("Oslo"), not(inCity("Bern"))), vendorNote: "kept" } }],
  ["scoring", "/scoring", { elements: [{ condition: inCity("Oslo"), value: -3, vendorNote: "kept" }] }],
  ["goal", "/goals", { startEvent: eventType("opened"), targetEvent: eventType("signed"), campaignId: "spring" }],
  [
    "rule",
    "/rules",
    {
      condition: eventType("knocked"),
      actions: [{ ...count("knocks"), vendorNote: "kept" }],
      linkedItems: ["door"],
      ...{
        priority: -4,
        raiseEventOnlyOnce: false,
        raiseEventOnlyOnceForProfile: true,
        raiseEventOnlyOnceForSession: false,
      },
    },
  ],
  [
    "campaign",
    "/campaigns",
    {
      ...{ startDate: "2026-03-01T07:00:00Z", endDate: "2026-04-01T07:00:00Z", entryCondition: eventType("scanned") },
      ...{ cost: 1250.5, currency: "NOK", primaryGoal: "signing", timezone: "Europe/Oslo" },
    },
  ],
  [
    "propertyType",
    "/profiles/properties",
    {
      ...{ type: "integer", target: "profiles", multivalued: false, protected: true, rank: 7.5, defaultValue: "0" },
      ...{ mergeStrategy: "addMergeStrategy", automaticMappingsFrom: ["crm:boats"], childPropertyTypes: [] },
      numericRanges: [{ key: "few", to: 3 }],
    },
  ],
])("a %s", (itemType, path, fields) => {
  const id = `whole-${itemType}`;
  const metadata = {
    ...{ id, name: "Fjord fans", description: "Ünïcode", scope: "fjord", tags: ["north"], systemTags: ["ours"] },
    ...{ enabled: true, missingPlugins: false, hidden: true, readOnly: false, vendorNote: "kept" },
  };
  const item = { itemId: id, itemType, metadata, ...fields, ...UNKNOWN };

  test("comes back with nothing lost, is listed and found, and can be deleted twice", async () => {
    const saved = await cxs.send("POST", `${path}/`, item);
    expect(saved.status).toBe(["scope", "propertyType"].includes(itemType) ? 200 : 204);
    expect(await cxs.get(`${path}/${id}`)).toEqual({ ...item, version: 1 });

    const listed = await cxs.get(path);
    expect(idsOf(listed.profiles ?? listed)).toContain(id);
    if (saved.status === 204) {
      const found = await cxs.post(`${path}/query`, withId(id));
      expect(["goal", "campaign"].includes(itemType) ? found : found.list).toEqual([metadata]);
    }

    await cxs.delete(`${path}/${id}`);
    await cxs.delete(`${path}/${id}`);
    expect(await cxs.get(`${path}/${id}`)).toBeUndefined();
  });

  test("needs only an id in its metadata, and null fields are left out", async () => {
    await cxs.post(path, { ...fields, metadata: { id: "bare", description: null } });
    const stored = await cxs.get(`${path}/bare`);
    expect(stored).toMatchObject({ itemId: "bare", itemType, metadata: { enabled: true, hidden: false, tags: [] } });
    expect(stored.metadata).not.toHaveProperty("description");
    await cxs.delete(`${path}/bare`);
  });

  test("is refused without an id, or with a faulty field, and nothing is saved", async () => {
    expect(await cxs.refusal("POST", path, fields)).toMatch(/^itemId|^metadata\.id/);
    expect(await cxs.refusal("POST", path, { ...fields, metadata: { id: "bad", tags: "x" } })).toBe("metadata.tags");
    expect(await cxs.get(`${path}/bad`)).toBeUndefined();
  });
});

test.each([
  ["/segments", { condition: all(condition("noSuchCondition")) }, "condition.parameterValues.subConditions[0].type"],
  ["/scoring", { elements: [{ condition: inCity("Oslo"), value: "many" }] }, "elements[0].value"],
  [
    "/rules",
    { condition: eventType("x"), actions: [{ type: "setPropertyAction" }] },
    "actions[0].parameterValues.setPropertyName",
  ],
  ["/goals", { targetEvent: sessionProperty("size", "sideways") }, "targetEvent.parameterValues.comparisonOperator"],
  ["/campaigns", { startDate: "springtime" }, "startDate"],
  ["/campaigns/event", {}, "campaignId"],
  ["/definitions/conditions", {}, "parentCondition.type"],
])("POST %s refuses %j", async (path, fields, field) => {
  expect(field.startsWith(await cxs.refusal("POST", path, { metadata: { id: "bad" }, ...fields }))).toBe(true);
});

describe("segments and scoring plans", () => {
  test("members are listed, counted and tested, also through an alias", async () => {
    await cxs.post("/profiles", { itemId: "kari", properties: { city: "Tromsø" } });
    await cxs.post("/profiles", { itemId: "ola", properties: { city: "Bergen" } });
    await cxs.post("/profiles/kari/aliases/crm-1");
    await cxs.post("/segments", { metadata: { id: "arctic", name: "Arctic" }, condition: inCity("tromso") });

    expect(idsOf(await cxs.get("/segments/arctic/match"))).toEqual(["kari"]);
    expect([await cxs.get("/segments/arctic/count"), await cxs.get("/segments/none/count")]).toEqual([1, 0]);
    const matches = ["kari", "crm-1", "ola", "nobody"].map((id) => cxs.get(`/segments/arctic/match/${id}`));
    expect(await Promise.all(matches)).toEqual([true, true, false, false]);
    expect(await cxs.get("/profiles/kari/segments")).toMatchObject([{ id: "arctic", name: "Arctic" }]);
  });

  test("deleting names the dependents, and with validate is held back by them", async () => {
    await cxs.post("/segments", { metadata: { id: "base" }, condition: inCity("Narvik") });
    await cxs.post("/segments", { metadata: { id: "built-on" }, condition: not(inSegment("base")) });
    await cxs.post("/scoring", { metadata: { id: "points" }, elements: [{ condition: inSegment("base"), value: 1 }] });
    const dependents = { segments: [{ id: "built-on" }], scorings: [{ id: "points" }] };

    expect(await cxs.get("/segments/base/impacted")).toMatchObject(dependents);
    expect(await cxs.get("/scoring/points/impacted")).toEqual({ segments: [], scorings: [] });
    expect(await cxs.delete("/segments/base?validate=true")).toMatchObject(dependents);
    expect(await cxs.get("/segments/base")).toBeDefined();
    expect(await cxs.delete("/segments/base")).toMatchObject(dependents);
    expect(await cxs.get("/segments/base")).toBeUndefined();
    expect((await cxs.get("/segments/built-on")).metadata.enabled).toBe(false);
  });

  test("lists of metadata page and sort", async () => {
    for (const name of ["b", "C", "a"]) await cxs.post("/lists", { metadata: { id: `list-${name}`, name } });
    expect(idsOf(await cxs.get("/userList?sort=metadata.name:desc&size=2"))).toEqual(["list-C", "list-b"]);
  });

  test("a form creates an empty plan", async () => {
    await cxs.put("/scoring/fjord/blank", "scoringName=Blank+plan&scoringDescription=%C3%A5");
    const metadata = { scope: "fjord", name: "Blank plan", description: "å" };
    expect(await cxs.get("/scoring/blank")).toMatchObject({ metadata, elements: [] });
  });

  test("a plan scores the third page view", async () => {
    const threePages = condition("hasSeenNPagesCondition", {
      value: 3,
      scope: "shop",
      comparisonOperator: "greaterThanOrEqualTo",
    });
    await cxs.post("/scoring", {
      metadata: { id: "reader", scope: "shop" },
      elements: [{ condition: threePages, value: 1 }],
    });
    await cxs.track("rita", "rita-1", pageView("/a"), pageView("/b"));
    expect((await cxs.get("/profiles/rita")).scores.reader).toBe(0);
    await cxs.track("rita", "rita-1", pageView("/c"));
    expect((await cxs.get("/profiles/rita")).scores.reader).toBe(1);
  });
});

test("rules are searched whole, built-in ones are readable, and statistics count and reset", async () => {
  await cxs.post("/rules", { metadata: { id: "bell" }, condition: eventType("rang"), actions: [count("rings")] });
  const { list } = await cxs.post("/rules/query/detailed", withId("bell"));
  expect(list).toMatchObject([{ actions: [count("rings")], metadata: { scope: "systemscope" } }]);
  expect((await cxs.get("/rules/updateProperties")).metadata.readOnly).toBe(true);

  await cxs.track("bea", "bea-1", { eventType: "rang" }, { eventType: "rang" });
  const statistics = await cxs.get("/rules/bell/statistics");
  expect(statistics).toMatchObject({ executionCount: 2, localExecutionCount: 0, actionsTime: expect.any(Number) });
  expect((await cxs.get("/rules/statistics")).bell).toEqual(statistics);
  await cxs.delete("/rules/statistics");
  expect(await cxs.get("/rules/bell/statistics")).toBeUndefined();
});

describe("a campaign with a download as its goal", () => {
  const download = {
    eventType: "download",
    target: { itemId: "atlas", itemType: "file", properties: { filePath: "/atlas.pdf" } },
  };

  beforeAll(async () => {
    await cxs.post("/campaigns", {
      metadata: { id: "maps", scope: "shop" },
      ...{
        startDate: "2026-06-01T00:00:00Z",
        endDate: "2026-07-01T00:00:00Z",
        primaryGoal: "atlas",
        timezone: "Europe/Oslo",
      },
      entryCondition: all(
        sessionProperty("duration", "lessThanOrEqualTo", 3000),
        condition("pageViewEventCondition", { pagePath: "/maps" }),
      ),
    });
    await cxs.post("/goals", {
      metadata: { id: "atlas", scope: "shop" },
      startEvent: condition("sessionCreatedEventCondition"),
      targetEvent: condition("downloadEventCondition", { filePath: "/atlas.pdf" }),
      campaignId: "maps",
    });
    await cxs.track("gus", "gus-1", pageView("/maps"));
    await cxs.track("gus", "gus-1", download);
    await cxs.track("ida", "ida-1", pageView("/"), download);
    cxs.clock.advance({ days: 1 });
    await cxs.track("gus", "gus-2", pageView("/maps"));
    await cxs.track("hal", "hal-1", pageView("/maps"), download);
    await cxs.track("jo", "jo-1", pageView("/maps"));
  });

  test("the goal's report counts sessions, narrows and splits", async () => {
    const globalStats = { startCount: 4, targetCount: 2, conversionRate: 0.5, percentage: 0 };
    expect(await cxs.get("/goals/atlas/report")).toEqual({ globalStats, split: [] });
    expect(await cxs.post("/goals/atlas/report", {})).toEqual({ globalStats, split: [] });

    const aggregate = { type: "date", property: "timeStamp", parameters: { interval: "1d", format: "dd" } };
    expect((await cxs.post("/goals/atlas/report", { aggregate })).split).toEqual([
      { key: "15", startCount: 1, targetCount: 1, conversionRate: 1, percentage: 0.5 },
      { key: "16", startCount: 3, targetCount: 1, conversionRate: 1 / 3, percentage: 0.5 },
    ]);
    const ofGus = await cxs.post("/goals/atlas/report", { condition: sessionProperty("profileId", "equals", "gus") });
    expect(ofGus.globalStats).toMatchObject({ startCount: 2, targetCount: 1 });
    expect(await cxs.get("/goals/none/report")).toBeUndefined();
    expect(await cxs.refusal("POST", "/goals/atlas/report", { aggregate: { property: "a..b" } })).toBe(
      "aggregate.property",
    );
  });

  test("the campaign's details count people and sessions", async () => {
    const detail = await cxs.get("/campaigns/maps/detailed");
    expect(detail).toEqual({
      campaign: await cxs.get("/campaigns/maps"),
      ...{
        engagedProfiles: 3,
        campaignSessionViews: 4,
        campaignSessionSuccess: 2,
        numberOfGoals: 1,
        conversionRate: 0.5,
      },
    });
    expect((await cxs.post("/campaigns/query/detailed", withId("maps"))).list).toEqual([detail]);
    expect(await cxs.get("/campaigns/none/detailed")).toBeUndefined();
  });

  test("a goal with no start and no campaign is measured against the sessions of its scope", async () => {
    await cxs.post("/goals", { metadata: { id: "waved", scope: "pier" }, targetEvent: eventType("wave") });
    const visit = (sessionId, eventType) =>
      cxs.post("/eventcollector", { sessionId, events: [{ eventType, scope: "pier" }] });
    await visit("pier-1", "wave");
    await visit("pier-2", "shrug");
    expect((await cxs.get("/goals/waved/report")).globalStats).toMatchObject({ startCount: 2, targetCount: 1 });
  });

  test("it takes dated notes", async () => {
    const note = { campaignId: "maps", eventDate: "2026-06-10T09:00:00Z", cost: 40, currency: "EUR" };
    await cxs.post("/campaigns/event", { metadata: { id: "poster" }, ...note });
    expect((await cxs.post("/campaigns/events/query", { text: "maps" })).list).toMatchObject([note]);
    await cxs.delete("/campaigns/event/poster");
    expect((await cxs.post("/campaigns/events/query")).totalSize).toBe(0);
  });
});

describe("property types", () => {
  const BASE = "/profiles/properties";

  test("a save merges into the stored type, and types are found by target, tag and mapping", async () => {
    const metadata = { id: "hull", name: "Hull", tags: ["boats"], systemTags: ["marine"] };
    await cxs.post(BASE, { metadata, type: "string", target: "sessions", automaticMappingsFrom: ["crm:hull"] });
    expect(await cxs.post(BASE, { itemId: "hull", rank: 3 })).toBe(true);
    expect(await cxs.get(`${BASE}/hull`)).toMatchObject({ metadata, type: "string", rank: 3 });

    expect(idsOf((await cxs.get(BASE)).sessions)).toContain("hull");
    expect(idsOf(await cxs.get(`${BASE}/targets/sessions`))).toContain("hull");
    expect(idsOf(await cxs.get(`${BASE}/tags/planes,boats`))).toEqual(["hull"]);
    expect(idsOf(await cxs.get(`${BASE}/systemTags/marine`))).toEqual(["hull"]);
    expect([await cxs.get(`${BASE}/mappings/crm:hull`), await cxs.get(`${BASE}/mappings/x`)]).toEqual([
      "hull",
      undefined,
    ]);
  });

  test("a bulk save takes all or none, and only types with values count as existing", async () => {
    const [sail, oar] = ["sail", "oar"].map((id) => ({
      metadata: { id, tags: ["gear"] },
      type: "string",
      target: "profiles",
    }));
    expect(await cxs.refusal("POST", `${BASE}/bulk`, [sail, { ...oar, multivalued: "very" }])).toBe("[1].multivalued");
    expect(await cxs.get(`${BASE}/sail`)).toBeUndefined();

    expect(await cxs.post(`${BASE}/bulk`, [sail, oar])).toBe(true);
    await cxs.post("/profiles", { properties: { oar: "ash" } });
    expect(idsOf(await cxs.get("/profiles/existingProperties?tag=gear&itemType=profile"))).toEqual(["oar"]);
    expect(await cxs.get("/profiles/existingProperties?tag=gear&itemType=profile&isSystemTag=true")).toEqual([]);
  });
});

describe("condition, action and value types", () => {
  test("are listed, read and found by tag", async () => {
    expect(await cxs.get("/definitions/conditions/formEventCondition")).toMatchObject({
      systemTags: expect.arrayContaining(["eventCondition", "trackedCondition"]),
      parameters: expect.arrayContaining([{ id: "formId", type: "string", multivalued: false }]),
    });
    expect(idsOf(await cxs.get("/definitions/conditions/systemTags/sessionCondition"))).toEqual(
      expect.arrayContaining(["booleanCondition", "newVisitorCondition"]),
    );
    for (const [name, id] of Object.entries({
      conditions: "notCondition",
      actions: "sendMailAction",
      values: "email",
    })) {
      expect(await cxs.get(`/definitions/${name}`)).toContainEqual(await cxs.get(`/definitions/${name}/${id}`));
      expect(await cxs.get(`/definitions/${name}/none`)).toBeUndefined();
      expect(await cxs.get(`/definitions/${name}/tags/none`)).toEqual([]);
    }
    expect(await cxs.get("/definitions/actions/systemTags/none")).toEqual([]);
  });

  test("a condition type of one's own can be searched with until it is deleted", async () => {
    const parameters = [{ id: "town", type: "string", multivalued: false }];
    const metadata = { id: "livesIn", tags: ["mine"], systemTags: ["profileCondition"] };
    await cxs.post("/definitions/conditions", { metadata, parameters, parentCondition: inCity("parameter::town") });
    expect(await cxs.get("/definitions/conditions/tags/mine")).toMatchObject([{ ...metadata, parameters }]);

    await cxs.post("/profiles", { properties: { city: "Bodø" } });
    const inBodo = condition("livesIn", { town: "Bodø" });
    expect(await cxs.post("/query/profile/count", inBodo)).toBe(1);
    await cxs.delete("/definitions/conditions/livesIn");
    expect(await cxs.refusal("POST", "/query/profile/count", inBodo)).toBe("type");
  });
});

describe("patches", () => {
  const patch = (itemId, operation, data) => ({
    itemId,
    operation,
    data,
    patchedItemId: "patched",
    patchedItemType: "segment",
  });
  const addTag = patch("tagging", "patch", [{ op: "add", path: "/metadata/tags/-", value: "x" }]);
  const stored = () => cxs.get("/segments/patched");

  test("apply once unless forced, and override or remove", async () => {
    await cxs.post("/segments", { metadata: { id: "patched" }, condition: inCity("Alta") });
    await cxs.post("/patches/apply", addTag);
    await cxs.post("/patches/apply", addTag);
    expect((await stored()).metadata.tags).toEqual(["x"]);
    await cxs.post("/patches/apply?force=true", addTag);
    expect((await stored()).metadata.tags).toEqual(["x", "x"]);

    await cxs.post("/patches/apply", patch("overriding", "override", { condition: inCity("Vardø") }));
    expect(await stored()).toMatchObject({ condition: inCity("Vardø"), metadata: { tags: [] } });
    await cxs.post("/patches/apply", patch("removing", "remove"));
    expect(await stored()).toBeUndefined();
  });

  test("one that fails changes nothing and can be sent again", async () => {
    const rename = (path) => ({
      ...patch("renaming", "patch", [{ op: "replace", path, value: "American" }]),
      ...{ patchedItemType: "persona", patchedItemId: "usVisitor" },
    });
    expect(await cxs.refusal("POST", "/patches/apply", rename("/nowhere/at/all"))).toBe("data[0]");
    expect(await cxs.refusal("POST", "/patches/apply", rename("/__proto__/x"))).toBe("data[0]");
    expect(await cxs.refusal("POST", "/patches/apply", { ...addTag, patchedItemType: "event" })).toBe(
      "patchedItemType",
    );
    await cxs.post("/patches/apply", rename("/properties/firstName"));
    expect((await cxs.get("/profiles/personas/usVisitor")).properties.firstName).toBe("American");
  });
});

describe("JSON schemas", () => {
  const ID = "https://shop.example/schemas/order";
  const order = {
    $id: ID,
    $schema: "https://json-schema.org/draft/2019-09/schema",
    self: { target: "events", name: "order" },
    allOf: [{ $ref: "https://unomi.apache.org/schemas/json/event/1-0-0" }],
    properties: {
      properties: { $ref: `${ID}-properties` },
      source: { $ref: "https://unomi.apache.org/schemas/json/item/1-0-0" },
    },
    unevaluatedProperties: false,
  };
  const orderProperties = {
    $id: `${ID}-properties`,
    properties: { code: { type: "string", pattern: "^(a+)+$" }, mail: { type: "string", format: "email" } },
    unevaluatedProperties: false,
  };
  const errorsOf = async (properties) =>
    (await cxs.post("/jsonSchema/validateEvent", { eventType: "order", scope: "shop", properties })).map(
      ({ error }) => error,
    );

  test("apply once registered, in any order, with their extensions, until deleted", async () => {
    expect((await cxs.send("POST", "/jsonSchema", order)).status).toBe(200);
    expect(await errorsOf({ gift: true })).toEqual([]);
    await cxs.post("/jsonSchema", orderProperties);
    expect(await cxs.get("/jsonSchema")).toEqual([ID, orderProperties.$id]);
    expect(await cxs.post("/jsonSchema/query", ID)).toEqual(order);

    expect(await errorsOf({ code: "aaa", mail: "a@b.example" })).toEqual([]);
    // A backtracking engine would never finish this.
    expect(await errorsOf({ code: `${"a".repeat(200)}!` })).toEqual(['properties.code: must match pattern "^(a+)+$"']);
    expect(await errorsOf({ gift: true })).toEqual(["properties.gift: is not allowed by the schema"]);
    await cxs.post("/jsonSchema", {
      $id: `${ID}-gift`,
      self: { extends: orderProperties.$id },
      properties: { gift: { type: "boolean" } },
    });
    expect(await errorsOf({ gift: true })).toEqual([]);

    const events = [
      { eventType: "order", properties: { mail: "no" } },
      { eventType: "order", properties: { code: "a" } },
    ];
    expect(await cxs.post("/jsonSchema/validateEvents", [...events, { eventType: "free" }, {}])).toEqual({
      order: [{ error: 'properties.mail: must match format "email"' }],
      error: [{ error: expect.stringContaining("eventType") }],
    });
    await cxs.track("sol", "sol-1", ...events);
    expect((await cxs.get("/profiles/sessions/sol-1/events")).list).toMatchObject([events[1]]);

    expect([await cxs.post("/jsonSchema/delete", ID), await cxs.post("/jsonSchema/delete", ID)]).toEqual([true, false]);
    expect([await cxs.post("/jsonSchema/query", ID), await errorsOf({ mail: "no" })]).toEqual([undefined, []]);
  });

  test.each([
    [{ type: "object" }, "$id"],
    [{ $id: "bad", self: { target: "events" } }, "self.name"],
    [{ $id: "bad", type: "teapot" }, undefined],
    [{ $id: "bad", pattern: "(a)\\1" }, undefined],
  ])("%j is refused", async (schema, field) => {
    expect(await cxs.refusal("POST", "/jsonSchema", schema)).toBe(field);
    expect(await cxs.get("/jsonSchema")).not.toContain("bad");
  });
});

test("the server says that it is up", async () => {
  expect(await cxs.get("/test/ping")).toBe("pong");
  expect(await cxs.get("/cluster")).toMatchObject([
    { publicHostAddress: "http://localhost", uptime: expect.any(Number) },
  ]);
});

import { afterAll, describe, expect, test } from "vitest";
import { eventType, profileProperty } from "@/lib/conditions/wire";
import { idsOf, openCxs } from "@/test/cxs";
import { count } from "@/test/shop";

const cxs = await openCxs();
afterAll(cxs.close);

const UNKNOWN = { vendorField: { kept: [1, null] }, vendorNull: null };
const PROPERTIES = { firstName: "Noor", "cms:about": "<p>Ünïcode</p>", visits: { shop: 2 }, fax: null, tags: ["a"] };
const CONSENT = {
  ...{ scope: "shop", typeIdentifier: "news", status: "GRANTED" },
  ...{ statusDate: "2026-01-02T03:04:05Z", revokeDate: "2028-01-02T03:04:05Z", ...UNKNOWN },
};
const PERSON = { properties: PROPERTIES, segments: [], scores: {}, consents: { "shop/news": CONSENT }, ...UNKNOWN };
const SYSTEM = { lists: ["friends"], goals: { tourStartReached: "2026-02-01T00:00:00Z" } };
const STAMP = { lastUpdated: "2026-06-15T12:00:00Z" };
const SESSION = {
  ...{
    scope: "shop",
    timeStamp: "2026-03-01T10:00:00Z",
    lastEventDate: "2026-03-01T10:05:00Z",
    size: 4,
    duration: 300_000,
  },
  properties: { deviceName: null, location: { lat: 1.5, lon: -2.5 } },
  systemProperties: {},
  ...UNKNOWN,
};

describe("nothing is lost, fields we do not know included, from", () => {
  test.each([
    ["profile", "/profiles"],
    ["persona", "/profiles/personas"],
  ])("a %s", async (itemType, path) => {
    const item = { itemId: `whole-${itemType}`, itemType, ...PERSON, systemProperties: SYSTEM };
    const saved = await cxs.post(path, { ...item, mergedWith: null });
    expect(saved).toEqual({ ...item, version: 1, systemProperties: { ...SYSTEM, ...STAMP } });
    expect(await cxs.get(`${path}/${item.itemId}`)).toEqual(saved);
  });

  test("a session, except the identifiers in its copy of the profile", async () => {
    const session = { itemId: "whole", itemType: "session", ...SESSION };
    const profile = { itemId: "sami", properties: { email: "sami@mail.example", age: 30 } };
    const saved = await cxs.post("/profiles/sessions/unused", { ...session, profile });
    expect(saved).toEqual({
      ...session,
      version: 1,
      profileId: "sami",
      profile: { ...profile, properties: { age: 30 } },
    });
    expect(await cxs.get("/profiles/sessions/whole")).toEqual(saved);
  });

  test("an event", async () => {
    const event = {
      ...{
        itemId: "whole",
        eventType: "harvest",
        scope: "farm",
        properties: PROPERTIES,
        flattenedProperties: { a: ["b"] },
      },
      source: { itemId: "field", itemType: "place", scope: "farm", ...UNKNOWN },
      target: { itemId: "barn", itemType: "place", properties: PROPERTIES },
      ...UNKNOWN,
    };
    await cxs.track("farmer", "morning", event);
    const added = { itemType: "event", profileId: "farmer", sessionId: "morning", timeStamp: STAMP.lastUpdated };
    expect(await cxs.get("/events/whole")).toEqual({ ...event, ...added });
  });
});

test.each([
  ["/profiles", { properties: [] }, "properties"],
  ["/profiles", { consents: { news: { ...CONSENT, status: "MAYBE" } } }, "consents.news.status"],
  ["/profiles/personas", { segments: "all" }, "segments"],
  ["/profiles/sessions/bad", { timeStamp: "noon" }, "timeStamp"],
  ["/profiles/personasWithSessions", { persona: { itemId: "bad" }, sessions: [{ size: -1 }] }, "sessions[0].size"],
  [
    "/profiles/personasWithSessions",
    { persona: { itemId: "bad" }, sessions: [{ itemId: "a" }, { itemId: "a" }] },
    "sessions[1].itemId",
  ],
])("POST %s refuses %j and saves nothing", async (path, body, field) => {
  expect(await cxs.refusal("POST", path, { itemId: "bad", ...body })).toBe(field);
  for (const stored of ["", "/personas", "/sessions"]) expect(await cxs.get(`/profiles${stored}/bad`)).toBeUndefined();
});

test("a profile without an id gets one, and deleting it leaves its sessions", async () => {
  const { itemId } = await cxs.post("/profiles/", { properties: { age: 3 } });
  await cxs.track(itemId, "left-behind");
  await cxs.delete(`/profiles/${itemId}`);
  expect(await cxs.get(`/profiles/${itemId}`)).toBeUndefined();
  expect(idsOf(await cxs.get(`/profiles/${itemId}/sessions`))).toEqual(["left-behind"]);
});

test("an alias belongs to one profile, and only its client deletes it", async () => {
  for (const itemId of ["uma", "vik"]) await cxs.post("/profiles", { itemId });
  const fromCrm = { "X-Unomi-ClientId": "crm" };
  await cxs.post("/profiles/uma/aliases/plain");
  await cxs.post("/profiles/uma/aliases/a%2Fb", undefined, fromCrm);
  expect(await cxs.refusal("POST", "/profiles/vik/aliases/plain")).toBe("alias");
  expect(await cxs.refusal("POST", "/profiles/vik/aliases/vik")).toBe("alias");
  expect((await cxs.get("/profiles/plain/aliases?sort=clientID:desc")).list).toMatchObject([
    { itemId: "plain", profileID: "uma", clientID: "defaultClientId", creationTime: STAMP.lastUpdated },
    { itemId: "a/b", clientID: "crm" },
  ]);
  expect(await cxs.get("/query/profileAlias/clientID")).toMatchObject({ crm: 1 });

  await cxs.delete("/profiles/uma/aliases/a%2Fb");
  await cxs.delete("/profiles/uma/aliases/plain");
  expect(idsOf(await cxs.get("/profiles/uma/aliases"))).toEqual(["a/b"]);
});

describe("a batch update", () => {
  const condition = profileProperty("properties.crew", "equals", "blue");
  const update = (more) => ({ condition, propertyName: "properties.badges", propertyValue: "gold", ...more });
  const propertiesOf = async (id) => (await cxs.get(`/profiles/${id}`)).properties;

  test("changes those who match, and segments follow without rules running", async () => {
    await cxs.post("/profiles", { itemId: "b1", properties: { crew: "blue", badges: ["tin"] } });
    await cxs.post("/profiles", { itemId: "b2", properties: { crew: "blue", home: "a tent" } });
    await cxs.post("/profiles", { itemId: "r1", properties: { crew: "red" } });
    await cxs.post("/segments", {
      metadata: { id: "golden" },
      condition: profileProperty("properties.badges", "equals", "gold"),
    });
    await cxs.post("/rules", {
      metadata: { id: "cheer" },
      condition: eventType("segmentEntered"),
      actions: [count("cheers")],
    });

    await cxs.post("/profiles/batchProfilesUpdate", update({ strategy: "addValue" }));
    expect(await propertiesOf("b1")).toEqual({ crew: "blue", badges: ["tin", "gold"] });
    expect(idsOf(await cxs.get("/segments/golden/match"))).toEqual(["b1", "b2"]);
  });

  test.each([
    [{ propertyName: "properties.home.city" }, "propertyName"],
    [{ propertyName: "itemId" }, "propertyName"],
    [{ strategy: "shuffle" }, "strategy"],
    [{ condition: undefined }, "condition"],
  ])("with %j changes nobody", async (more, field) => {
    const before = await propertiesOf("b1");
    expect(await cxs.refusal("POST", "/profiles/batchProfilesUpdate", update(more))).toBe(field);
    expect(await propertiesOf("b1")).toEqual(before);
  });
});

describe("personas", () => {
  test("two are predefined, each with a session, and none counts as a profile", async () => {
    const { persona, sessions } = await cxs.get("/profiles/personasWithSessions/europeanVisitor");
    expect(persona.properties.firstName).toBe("European");
    expect(sessions).toMatchObject([{ timeStamp: "2014-09-18T11:40:54Z", properties: { sessionCountryCode: "CH" } }]);
    expect(idsOf(await cxs.post("/profiles/personas/search", { text: "mountain" }))).toEqual(["usVisitor"]);
    expect(await cxs.get("/profiles/usVisitor")).toBeUndefined();
  });

  test("a new one gets one empty session, and a save replaces it whole", async () => {
    await cxs.post("/profiles/personas", { itemId: "hiker", properties: { boots: true } });
    expect(await cxs.put("/profiles/personas/hiker")).toMatchObject({
      version: 2,
      properties: expect.toSatisfy((all) => !all.boots),
    });
    expect((await cxs.get("/profiles/personas/hiker/sessions")).list).toMatchObject([{ profileId: "hiker", size: 0 }]);
    await cxs.delete("/profiles/hiker?persona=true");
    expect(await cxs.get("/profiles/personasWithSessions/hiker")).toBeUndefined();
    expect((await cxs.get("/profiles/personas/hiker/sessions")).totalSize).toBe(0);
  });

  test("missing ids are generated, and a context request uses the latest session", async () => {
    const sessions = [
      { ...SESSION, properties: { city: "Lund" } },
      { timeStamp: "2020-01-01", properties: { city: "Pisa" } },
    ];
    const saved = await cxs.post("/profiles/personasWithSessions", { persona: {}, sessions });
    expect(saved.sessions).toMatchObject([
      { ...sessions[0], itemId: expect.any(String) },
      { itemType: "personaSession" },
    ]);
    const context = await cxs.post(`/context.json?personaId=${saved.persona.itemId}`, {
      requiredSessionProperties: ["*"],
    });
    expect(context.sessionProperties).toEqual({ city: "Lund" });
    await cxs.delete(`/profiles/personas/${saved.persona.itemId}`);
    expect(await cxs.get(`/profiles/personas/${saved.persona.itemId}`)).toBeUndefined();
  });
});

describe("the OpenAPI document", async () => {
  const document = await cxs.get("/openapi.json");
  const documented = Object.entries(document.paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => ({ ...operation, method: method.toUpperCase(), path })),
  );
  const shapeOf = ({ method, path }) => `${method} ${path.replace(/:\w+(\{[^}]*\})?|\{\w+\}/g, "_")}`;

  test("has every /cxs and visitor route, and no other but the import by script", () => {
    const served = cxs.app.routes.filter(
      ({ method, path }) => !["ALL", "OPTIONS"].includes(method) && !path.startsWith("/api"),
    );
    const shapes = new Set(served.map(shapeOf));
    const withPrefix = [...shapes].filter((shape) => !shapes.has(shape.replace(" ", " /cxs")));
    expect(documented.map(shapeOf).sort()).toEqual([...withPrefix, "POST /api/imports"].sort());
  });

  test("names the permission that each route checks", () => {
    const checks = cxs.app.routes.filter(({ handler }) => handler.permission);
    const needed = new Map(checks.map((route) => [shapeOf(route), route.handler.permission]));
    for (const route of documented) expect(route["x-permission"], shapeOf(route)).toBe(needed.get(shapeOf(route)));
  });

  test("refers only to schemas that it has, and names each operation once", () => {
    const referred = [...JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g)].map(([, target]) => target);
    const defined = Object.keys(document.components.schemas).map((name) => `#/components/schemas/${name}`);
    expect(new Set(referred)).toEqual(new Set(defined));
    expect(new Set(documented.map(({ operationId }) => operationId)).size).toBe(documented.length);
  });

  test("every route that takes JSON answers 400 to a malformed body, and never 500 to an odd one", async () => {
    for (const { method, path } of documented.filter(({ requestBody }) => requestBody?.content["application/json"])) {
      const statusFor = async (body) => (await cxs.send(method, path.slice(4).replace(/\{\w+\}/g, "x"), body)).status;
      expect(await statusFor("{"), path).toBe(400);
      for (const body of ["7", "[null]"]) expect(await statusFor(body), `${path} ${body}`).toBeLessThan(500);
    }
  });
});

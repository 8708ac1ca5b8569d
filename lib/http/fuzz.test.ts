import fc from "fast-check";
import { pino } from "pino";
import { afterAll, expect, test } from "vitest";
import { eventConditions, profileConditions } from "@/test/arbitrary-conditions";
import { damaged, ODD_TEXTS, oddValue } from "@/test/damage";
import { openTestPortrait } from "@/test/portrait";
import { AS_PEER, action, event, login, PEER_KEY, set, shopOn, view } from "@/test/shop";

// Damaged requests, through the routes to the database. `SEED` and `EFFORT` vary and lengthen the runs.
const seed = Number(process.env.SEED ?? 1);
const effort = Number(process.env.EFFORT ?? 1);

const logged = [];
const log = pino({ level: "warn" }, { write: (line) => logged.push(line.slice(0, 700)) });
const shop = shopOn(await openTestPortrait({ log, settings: { peerKey: PEER_KEY } }));
afterAll(shop.close);

/** Sends them all, some at once, and expects neither a 5xx nor a complaint in the log. Gives the statuses seen. */
async function survive(requests) {
  const [faults, statuses] = [[], new Set()];
  async function send({ method = "POST", path, body, headers }) {
    const text = method === "GET" ? undefined : JSON.stringify(body);
    const response = await shop.app.request(path, { method, body: text, headers });
    await response.text();
    statuses.add(response.status);
    if (response.status >= 500)
      faults.push(`${response.status} ${method} ${path.slice(0, 200)} ${text?.slice(0, 1500)}`);
  }
  for (let start = 0; start < requests.length; start += 8)
    await Promise.all(requests.slice(start, start + 8).map(send));
  expect([...faults, ...logged.splice(0)]).toEqual([]);
  return [...statuses];
}
const sample = (arbitrary, runs) => fc.sample(arbitrary, { seed, numRuns: runs * effort });
const inAddress = (value) => encodeURIComponent(String(value).toWellFormed());
const on = (eventTypeId) => ({ type: "eventTypeCondition", parameterValues: { eventTypeId } });

const consent = { scope: "shop", typeIdentifier: "news", status: "GRANTED", revokeDate: "2030-01-01T00:00:00Z" };
const updates = { update: { "properties.age": "3" }, addToSet: { "properties.tags": ["a"] }, delete: ["properties.x"] };
const events = fc.constantFrom(
  view("/a"),
  login("ada@example.com", { birthDate: "1990-03-12" }),
  event("form", { city: "Lyon", total: 3.5 }, { itemId: "chosen", flattenedProperties: { fields: { a: 1 } } }),
  event("modifyConsent", { consent }),
  event("updateProperties", { targetId: "bob", targetType: "profile", ...updates }),
  event("optimizationTestEvent", {}, { target: { itemId: "test", properties: { variantId: "b" } } }),
);
const identity = {
  sessionId: fc.constantFrom("s1", "s2", "s3", "s4", "s5", "s6"),
  profileId: fc.constantFrom("ada", "bob", "eve"),
};
const contents = fc.array(
  profileConditions.map((condition) => ({ id: "a", filters: [{ condition, properties: { score: 2 } }] })),
  { minLength: 1, maxLength: 1 },
);
const personalization = fc.record({
  id: fc.constant("hero"),
  strategy: fc.constantFrom("matching-first", "random", "score-sorted"),
  strategyOptions: fc.constant({ fallback: "b", threshold: 1, controlGroup: { percentage: 50 } }),
  contents,
});

test("visitors' requests", async () => {
  await shop.saveRule("copy", on("form"), [
    action("copyPropertiesAction"),
    set("properties.twice", "script::event.properties.total * 2"),
  ]);
  const mergeOn = {
    mergeProfilePropertyName: "mergeIdentifier",
    mergeProfilePropertyValue: "eventProperty::target.properties(email)",
  };
  await shop.saveRule("login", on("login"), [
    action("mergeProfilesOnPropertyAction", mergeOn),
    action("copyPropertiesAction"),
  ]);
  await shop.saveSegment("buyers", { type: "pastEventCondition", parameterValues: { eventCondition: on("form") } });
  const source = fc.constant({ itemId: "home", itemType: "page", scope: "shop" });
  const body = fc.oneof(
    {
      weight: 2,
      arbitrary: fc.record({ ...identity, source, events: fc.array(events, { minLength: 1, maxLength: 2 }) }),
    },
    fc.record({ ...identity, filters: contents, requiredProfileProperties: fc.constant(["*"]) }),
    fc.record({ ...identity, personalizations: fc.tuple(personalization) }),
  );
  const parameter = fc.constantFrom("a", "a", "timestamp", "personaId", "sessionId", "invalidateProfile", "remoteAddr");
  const route = fc.constantFrom("/context.json", "/context.json", "/context.js", "/eventcollector");
  const request = fc.record({
    path: fc.tuple(route, parameter, oddValue).map(([path, name, value]) => `${path}?${name}=${inAddress(value)}`),
    body: damaged(body),
    headers: fc.constantFrom({}, AS_PEER, AS_PEER, { Cookie: "context-profile-id=%", "User-Agent": "(((" }),
  });
  expect((await survive(sample(request, 300))).sort()).toEqual([200, 400]);
});

test("conditions, with the paths, dates and patterns in them", async () => {
  const asked = (path, conditions) =>
    damaged(conditions).map((condition) => ({ path, body: { condition }, headers: shop.adminHeaders }));
  const request = fc.oneof(
    asked("/cxs/profiles/search", profileConditions),
    asked("/cxs/events/search", eventConditions),
  );
  expect((await survive(sample(request, 200))).sort()).toEqual([200, 400]);
});

/** These start long work, reach outside, or serve a file of the build. */
const SPARED = /^\/api\/(sample|mail|rules\/test-message|system)|^\/tracker/;

test("odd ids, parameters and bodies on every route", async () => {
  const routes = shop.app.routes.filter(
    ({ method, path }) => !["ALL", "OPTIONS"].includes(method) && !SPARED.test(path),
  );
  const names = [...new Set(routes.map(({ method, path }) => `${method} ${path}`))];
  const fields = [
    "id",
    "itemId",
    "metadata",
    "condition",
    "offset",
    "limit",
    "sortby",
    "search",
    "after",
    "token",
    "username",
  ];
  const noise = sample(
    fc.record({ id: fc.constantFrom(...ODD_TEXTS.filter(Boolean)), name: fc.constantFrom(...fields), value: oddValue }),
    names.length,
  );
  const requests = noise.map(({ id, name, value }, index) => {
    const [method, pattern] = names[index % names.length].split(" ");
    const path = pattern.replace(
      /:(\w+)(?:\{[(?:]*([\w-]+)?.*?\})?/g,
      (_, parameter, word) => word ?? (parameter === "kind" ? "segment" : inAddress(id)),
    );
    const body = index % 3 === 0 ? value : { [name]: value };
    return { method, path: `${path}?${name}=${inAddress(value)}`, body, headers: shop.adminHeaders };
  });
  expect(await survive(requests)).toEqual(expect.arrayContaining([200, 400, 404]));
});

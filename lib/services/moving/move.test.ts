import { afterAll, expect, onTestFinished, test } from "vitest";
import { openCxs, pageView } from "@/test/cxs";
import { moveFrom } from "./move";
import { Source } from "./source";

const old = await openCxs();
afterAll(old.close);

const VIEWED = { type: "pageViewEventCondition", parameterValues: {} };
const count = (propertyName) => ({ type: "incrementPropertyAction", parameterValues: { propertyName } });
const named = (id, fields = {}) => ({ metadata: { id, name: `The ${id}`, scope: "shop" }, ...fields });
const inSegment = (id) => ({ type: "profileSegmentCondition", parameterValues: { segments: [id], matchType: "in" } });

await old.post("/scopes", named("shop"));
await old.post("/lists", named("newsletter"));
await old.post("/profiles/properties", named("tier", { type: "string", target: "profiles" }));
await old.post("/definitions/conditions", {
  metadata: { id: "viewedCondition", name: "Viewed" },
  parentCondition: VIEWED,
});
await old.post("/jsonSchema", { $id: "https://shop.test/order", self: { target: "events", name: "order" } });
await old.post(
  "/segments",
  named("readers", {
    condition: { type: "pastEventCondition", parameterValues: { eventCondition: VIEWED, minimumEventCount: 2 } },
  }),
);
await old.post("/segments", named("also/readers", { condition: inSegment("readers") }));
await old.post("/scoring", named("interest", { elements: [{ condition: inSegment("readers"), value: 5 }] }));
await old.post("/campaigns", named("summer", { entryCondition: VIEWED }));
await old.post("/campaigns/event", named("launch", { campaignId: "summer", eventDate: "2026-06-01T00:00:00Z" }));
await old.post("/goals", named("read", { targetEvent: VIEWED }));
await old.post(
  "/rules",
  named("welcome", {
    condition: { type: "viewedCondition" },
    actions: [count("welcomes")],
    raiseEventOnlyOnceForProfile: true,
  }),
);
await old.post("/profiles/personas", { itemId: "shopper", properties: { firstName: "Sam" } });
for (const [index, id] of ["ada", "Bob", "cy", "di", "ed"].entries()) {
  old.clock.advance({ days: 2 });
  await old.track(
    id,
    `${id}-visit`,
    ...["/", "/shoes", "/hats"].slice(0, 1 + (index % 3)).map((path) => pageView(path)),
  );
}
await old.post("/profiles", {
  itemId: "ada",
  properties: { email: "ada@example.com", note: "tab\t\\N\n" },
  consents: { "shop/mail": { scope: "shop", typeIdentifier: "mail", status: "GRANTED" } },
});
await old.post("/profiles/ada/aliases/crm-1", undefined, { "X-Unomi-ClientId": "crm" });
await old.post("/profiles/ed/aliases/crm-2");

/** A new Portrait. `meddle` stands between it and the old one, and may answer in its place. */
async function newPortrait() {
  const target = await openCxs({ now: old.clock.now() });
  onTestFinished(target.close);
  async function move(meddle = (_path, answer, _body) => answer(), options = {}) {
    const source = new Source(new URL("http://old.test/cxs/"), old.adminHeaders.Authorization, (url, init) =>
      meddle(new URL(url).pathname.slice(4), () => old.app.request(url, init), init.body),
    );
    const counts = {};
    const onFinished = (step, outcome) => Object.assign(counts, { [step]: outcome });
    const problems = await moveFrom(target.portrait, source, {
      pageSize: 2,
      retryWaitsMs: [0],
      onFinished,
      ...options,
    });
    return { counts, problems };
  }
  return { ...target, move };
}

async function everythingIn(portrait) {
  const search = async (path) => (await portrait.post(path, { limit: -1, sortby: "itemId" })).list;
  const all = {
    definitions: (await portrait.get("/api/exports/definitions")).definitions,
    profiles: await search("/profiles/search"),
    sessions: await search("/profiles/search/sessions"),
    events: await search("/events/search"),
    aliases: [await portrait.get("/profiles/ada/aliases"), await portrait.get("/profiles/ed/aliases")],
    persona: (await portrait.get("/profiles/personas/shopper")).properties,
  };
  return JSON.parse(JSON.stringify(all, (key, value) => (key === "version" ? undefined : value)));
}

test("a move that is cut short goes on where it stopped, and ends with all that the source has", async () => {
  const fresh = await newPortrait();
  let pages = 0;
  // The first answer is lost after the source has sent it; later it is down for good.
  const failing = async (path, answer) => {
    const response = await answer();
    if (path === "/events/search" && (++pages === 2 || pages > 5)) throw new Error("socket hang up");
    return response;
  };
  await expect(fresh.move(failing)).rejects.toThrow("cannot be reached (socket hang up). Run the same command");

  const { counts, problems } = await fresh.move();
  expect(problems).toEqual([]);
  expect(counts).toMatchObject({ definitions: undefined, profiles: undefined, sessions: undefined });
  expect(counts.events.read).toBeLessThan(14);
  const copied = await everythingIn(fresh);
  expect(copied).toEqual(await everythingIn(old));
  expect([copied.definitions.length, copied.profiles.length, copied.events.length]).toEqual([12, 5, 14]);
  expect(await fresh.get("/profiles/Bob")).toMatchObject({
    segments: ["also/readers", "readers"],
    scores: { interest: 5 },
  });

  await fresh.track("crm-1", "next", pageView("/"));
  expect((await fresh.get("/profiles/ada")).properties).toMatchObject({ welcomes: 1, nbOfVisits: 2 });
});

test("what a real Unomi adds is left out, and what cannot be carried is reported while the rest goes on", async () => {
  const fresh = await newPortrait();
  const rule = (id, fields) => named(id, { condition: VIEWED, actions: [count("n")], ...fields });
  const rules = [
    rule("eventTriggered0af", { linkedItems: ["readers"] }),
    rule("groovy", { actions: [{ type: "groovyAction", parameterValues: {} }] }),
    rule("broken", { condition: { type: "booleanCondition", parameterValues: { operator: "perhaps" } } }),
  ];
  const additions = {
    "/rules/query": rules.map(({ metadata }) => metadata),
    "/definitions/conditions": [{ id: "javaCondition", parameters: [] }],
    "/importConfiguration": [{ itemId: "nightly" }],
    "/profiles/search": [
      { itemId: "odd", properties: "none" },
      { itemId: "was-ada", mergedWith: "ada", systemMetadata: {} },
      { itemId: "ranked", properties: { note: "nul\0" }, mergedWith: null },
    ],
    "/profiles/search/sessions": [{ itemId: "endless", timeStamp: 0, duration: 1, profileId: "was-ada" }],
    "/events/search": [{ itemId: "timeless", eventType: "view" }],
  };
  const { problems } = await fresh.move(async (path, answer, body) => {
    const made = rules.find(({ metadata }) => path === `/rules/${metadata.id}`);
    if (made) return Response.json(made);
    if (!additions[path] || body?.includes("scrollIdentifier")) return answer();
    const page = await (await answer()).json();
    (page.list ?? page).unshift(...additions[path]);
    return Response.json(page);
  });

  expect(problems.map(({ kind, id, reason }) => `${kind} ${id}: ${reason}`)).toEqual([
    expect.stringMatching(/^conditionType javaCondition: The API does not say/),
    expect.stringMatching(/^event timeless: timeStamp: /),
    expect.stringMatching(/^importConfiguration nightly: Not copied/),
    expect.stringMatching(/^profile odd: properties: /),
    expect.stringMatching(/^rule broken: condition\./),
    "rule groovy: Copied, but does nothing without groovyAction",
  ]);
  expect(await fresh.get("/rules/eventTriggered0af")).toBeUndefined();
  expect(await fresh.get("/profiles/count")).toBe(6);
  expect(await fresh.get("/profiles/sessions/endless")).toMatchObject({ profileId: "ada" });
});

test("a second move brings what is new, and keeps what was changed here since", async () => {
  const fresh = await newPortrait();
  await fresh.move();
  old.clock.advance({ minutes: 10 });
  await old.track("ed", "ed-visit", pageView("/late"));
  fresh.clock.advance({ minutes: 20 });
  await fresh.post("/profiles", { itemId: "ada", properties: { email: "new@example.com" } });
  await fresh.post("/lists", { metadata: { id: "newsletter", name: "Renamed" } });
  await fresh.delete("/rules/welcome");

  const { counts, problems } = await fresh.move();
  expect(counts).toMatchObject({
    definitions: { written: 0 },
    profiles: { read: 5, written: 1 },
    aliases: { written: 0 },
    sessions: { read: 1, written: 1 },
    events: { read: 4, written: 1 },
  });
  expect(problems).toEqual([
    { kind: "profile", id: "ada", reason: "It was changed here later" },
    { kind: "rule", id: "welcome", reason: "It was deleted here" },
    { kind: "userList", id: "newsletter", reason: "Another version was saved here" },
  ]);
  expect((await fresh.get("/profiles/ada")).properties.email).toBe("new@example.com");
  expect(await fresh.get("/profiles/sessions/ed-visit")).toMatchObject({ size: 3 });

  const answering =
    (status, headers = {}) =>
    () =>
      new Response("<html>", { status, headers });
  await expect(fresh.move(answering(401))).rejects.toThrow("http://old.test refuses these credentials");
  await expect(fresh.move(answering(404))).rejects.toThrow("There is no Unomi at http://old.test");
  await expect(fresh.move(answering(200))).rejects.toThrow("does not answer as Unomi does");
  await expect(fresh.move(answering(302, { Location: "https://old.test/" }))).rejects.toThrow("redirects to");
});

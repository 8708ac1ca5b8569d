import sql from "sql-template-tag";
import { expect, test } from "vitest";
import { all, condition, did, eventType, not, profileProperty } from "@/lib/conditions/wire";
import { AS_PEER, action, count, event, openShop, set, view } from "@/test/shop";

const FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0";

test("a first view makes a profile, a session and an event, and the cookie brings the visitor back", async () => {
  const shop = await openShop();
  const first = await shop.post(
    "/context.json",
    { sessionId: "one", events: [view("/tents")] },
    { "User-Agent": FIREFOX },
  );
  const { profileId } = await first.json();
  const cookie = first.headers.get("set-cookie");
  expect(cookie).toBe(`context-profile-id=${profileId}; Path=/; Max-Age=31536000; SameSite=Lax`);

  shop.clock.advance({ days: 1 });
  await shop.post("/eventcollector", { sessionId: "two", events: [view("/stoves")] }, { Cookie: cookie.split(";")[0] });

  expect(await shop.propertiesOf(profileId)).toEqual({
    firstVisit: "2026-06-15T12:00:00Z",
    previousVisit: "2026-06-15T12:00:00Z",
    lastVisit: "2026-06-16T12:00:00Z",
    nbOfVisits: 2,
    totalNbOfVisits: 2,
    pageViewCount: { shop: 2 },
  });
  expect(await shop.session("one")).toMatchObject({
    profileId,
    scope: "shop",
    size: 1,
    properties: {
      userAgentName: "Firefox",
      operatingSystemName: "Linux",
      deviceCategory: "Desktop",
      userAgent: FIREFOX,
    },
  });
  expect((await shop.eventsOf(profileId)).map(({ sessionId }) => sessionId)).toEqual(["one", "two"]);
});

test("segments follow within the request, also those on past events and those that depend on them", async () => {
  const shop = await openShop();
  await shop.saveSegment(
    "a-keen-buyer",
    all(condition("profileSegmentCondition", { segments: ["keen"] }), did("purchase")),
  );
  await shop.saveSegment("keen", did("view", { minimumEventCount: 3 }));
  await shop.saveSegment("window-shopper", not(did("purchase")));
  const segmentsAfter = async (...events) =>
    (await shop.context({ profileId: "ada", events, requireSegments: true })).profileSegments;

  expect(await segmentsAfter(view(), view())).toEqual(["window-shopper"]);
  expect(await segmentsAfter(event("purchase", {}, { persistent: false }))).toEqual(["window-shopper"]);
  expect(await segmentsAfter(event("Purchase"))).toEqual([]);
  expect(await segmentsAfter(view())).toEqual(["a-keen-buyer", "keen"]);
  expect(await shop.segmentsOf("ada")).toEqual(["a-keen-buyer", "keen"]);
});

test("parallel requests of one visitor lose nothing, with or without a cookie", async () => {
  const shop = await openShop();
  await shop.saveRule("count", eventType("ping"), [count("pings")]);
  await shop.saveSegment("busy", did("ping", { minimumEventCount: 120, maximumEventCount: 120 }));
  const { profileId } = await shop.context({ sessionId: "a" });
  const senders = [{ sessionId: "a" }, { profileId }, { profileId, sessionId: "b" }];

  await Promise.all(
    Array.from({ length: 120 }, (_, index) => shop.context({ ...senders[index % 3], events: [event("ping")] })),
  );

  expect(await shop.profile(profileId)).toMatchObject({
    properties: { pings: 120, nbOfVisits: 2 },
    segments: ["busy"],
  });
  expect(await shop.eventsOf(profileId)).toHaveLength(120);
});

test("requests that arrive together share a commit", async () => {
  const shop = await openShop();
  await Promise.all(Array.from({ length: 50 }, (_, index) => shop.track(`visitor-${index}`, view())));
  const [{ commits }] = await shop.portrait.db.query(sql`SELECT count(DISTINCT xmin::text) AS commits FROM events`);
  expect(commits).toBeLessThan(10);
});

test("a request that cannot be stored fails alone", async () => {
  const shop = await openShop();
  shop.portrait.log.level = "silent";
  await shop.portrait.db.query(sql`ALTER TABLE events ADD CHECK (event_type <> 'poison')`);
  const send = (profileId, type) => shop.post("/eventcollector", { profileId, events: [event(type)] });

  const responses = await Promise.all([
    send("ada", "ping"),
    send("ada", "poison"),
    send("bo", "ping"),
    send("ada", "ping"),
  ]);

  expect(responses.map(({ status }) => status)).toEqual([200, 500, 200, 200]);
  expect(await shop.eventsOf("ada")).toHaveLength(2);
});

test("one bad event does not lose the others, and each refusal is kept with its reason", async () => {
  const shop = await openShop();
  const events = [
    event("ping"),
    { scope: "shop" },
    event("ping", 7),
    event("LOGIN"),
    event("goal"),
    "text",
    event("pong"),
  ];
  const { processedEvents, profileId } = await shop.context({ sessionId: "s", events }, {});

  expect(processedEvents).toBe(2);
  expect((await shop.eventsOf(profileId)).map(({ eventType }) => eventType)).toEqual(["ping", "pong"]);
  const refused = await shop.portrait.db.prisma.refusedEvent.findMany({ orderBy: { id: "asc" } });
  expect(refused.map(({ reason }) => reason)).toEqual([
    "This type of event needs a peer key or an account",
    "Only Portrait itself raises this type of event",
    expect.stringMatching(/^eventType: /),
    expect.stringMatching(/^properties: /),
    expect.stringContaining("expected object"),
  ]);
});

test("a NUL or half a surrogate pair in a visitor's text is replaced and harms nothing", async () => {
  const shop = await openShop();
  await shop.saveRule("copy", eventType("note"), [action("copyPropertiesAction")]);
  await shop.track("ada", event("note", { "a\0b": "x\ud800", firstName: "Ada\0", __proto__: null, constructor: 1 }));
  expect(await shop.propertiesOf("ada")).toMatchObject({ "a\uFFFDb": "x\uFFFD", firstName: "Ada\uFFFD" });
  expect(Object.hasOwn(await shop.propertiesOf("ada"), "constructor")).toBe(false);
});

test.each([
  ["malformed JSON", "{", "not valid JSON"],
  ["no id at all", {}, "sessionId"],
  ["a faulty id", { sessionId: "a b" }, "sessionId"],
  ["events that are no list", { sessionId: "s", events: {} }, "events"],
  ["too many events", { sessionId: "s", events: Array(501).fill({}) }, "At most 500 events"],
  ["too many bytes", { sessionId: "s", padding: "x".repeat(200_000) }, "larger than 200,000 bytes"],
  ["too much nesting", `{"sessionId":"s","a":${"[".repeat(5000)}${"]".repeat(5000)}}`, "nested more than"],
])("%s gets 400 with the cause", async (_name, body, cause) => {
  const shop = await openShop();
  const response = await shop.post("/context.json", body, { Origin: "https://shop.example" });
  expect(response.status).toBe(400);
  expect(response.headers.get("access-control-allow-origin")).toBe("https://shop.example");
  expect(await response.text()).toMatch(new RegExp(`^Request rejected by the server because: .*${cause}`));
  expect(await shop.portrait.db.prisma.profile.count()).toBe(0);
});

test("only a trusted caller sets an event's time or id, and a redelivered event is stored once", async () => {
  const shop = await openShop();
  await shop.saveRule("once", eventType("paid"), [count("once")], { raiseEventOnlyOnce: true });
  const send = (profileId, headers) =>
    shop.context({ profileId, events: [event("paid", {}, { itemId: `${profileId}-1` })] }, headers, "?timestamp=1000");

  for (const _ of [1, 2])
    await Promise.all([send("peer", AS_PEER), send("admin", shop.adminHeaders), send("visitor", {})]);

  expect(await shop.eventsOf("peer")).toMatchObject([{ itemId: "peer-1", timeStamp: "1970-01-01T00:00:01.000Z" }]);
  expect(await shop.eventsOf("admin")).toHaveLength(1);
  expect((await shop.eventsOf("visitor")).map(({ timeStamp }) => timeStamp)).toEqual(
    Array(2).fill("2026-06-15T12:00:00.000Z"),
  );
  expect([(await shop.propertiesOf("peer")).once, (await shop.propertiesOf("visitor")).once]).toEqual([1, 2]);
});

test("nothing that an anonymous visitor does reaches their profile, except a choice about consent", async () => {
  const shop = await openShop();
  await shop.saveRule("copy", eventType("view"), [set("properties.seen", true)]);
  await shop.saveProfile("ada", { firstName: "Ada" }, { systemProperties: { requireAnonymousProfile: true } });
  const consent = { typeIdentifier: "news", status: "DENIED" };

  const response = await shop.track("ada", view(), event("modifyConsent", { consent }));

  expect(response).toMatchObject({ profileId: "ada", anonymousBrowsing: true, consents: { news: consent } });
  expect(await shop.propertiesOf("ada")).toEqual({ firstName: "Ada" });
  expect(await shop.session("ada-visit")).toMatchObject({ profileId: undefined, size: 1 });
  expect(
    JSON.stringify([
      (await shop.session("ada-visit")).profile,
      (await shop.eventsOf("")).map((each) => each.profileId),
    ]),
  ).not.toMatch(/ada/i);
  expect(await shop.eventsOf("ada")).toMatchObject([{ eventType: "modifyConsent", sessionId: undefined }]);
});

test("a concealed property is kept from a browser, by name and through filters", async () => {
  const shop = await openShop();
  await shop.save("propertyType", "risk", { target: "profiles", metadata: { systemTags: ["concealed"] } });
  await shop.saveProfile("ada", { risk: "high", city: "Leeds" });
  const probes = [
    profileProperty("properties.risk", "exists"),
    condition("sessionPropertyCondition", { propertyName: "profile.properties.risk", comparisonOperator: "exists" }),
  ];
  const request = {
    profileId: "ada",
    sessionId: "s",
    requiredProfileProperties: ["risk", "city"],
    filters: probes.map((probe, index) => ({ id: `probe${index}`, filters: [{ condition: probe }] })),
  };

  const [browser, peer] = [await shop.context(request, {}), await shop.context(request)];

  expect([browser.profileProperties, browser.filteringResults]).toEqual([
    { city: "Leeds" },
    { probe0: false, probe1: false },
  ]);
  expect([peer.profileProperties.risk, peer.filteringResults]).toEqual(["high", { probe0: true, probe1: true }]);
});

test("the tracker is told what to watch, for its own site and page only", async () => {
  const shop = await openShop();
  const form = (formId) => condition("formEventCondition", { formId });
  await shop.saveRule("here", form("contact"), [], { metadata: { scope: "shop" } });
  await shop.saveRule("elsewhere", form("secret"), [], { metadata: { scope: "blog" } });
  await shop.saveRule("one-page", all(form("quote"), condition("sourceEventPropertyCondition", { id: "pricing" })), []);
  await shop.save("goal", "signed-up", { targetEvent: form("signup") });
  await shop.saveSegment("asked", condition("pastEventCondition", { eventCondition: form("demo") }));
  const watchedOn = async (itemId) =>
    (await shop.context({ sessionId: "s", source: { scope: "shop", itemId } })).trackedConditions
      .map((each) => each.parameterValues.formId)
      .sort();

  expect(await watchedOn("home")).toEqual(["contact", "demo", "signup"]);
  expect(await watchedOn("pricing")).toContain("quote");
});

test("a control group is drawn once, and sees every content", async () => {
  const shop = await openShop();
  const never = [{ condition: not(condition("matchAllCondition")) }];
  const ask = async (id, percentage) => {
    const contents = [{ id: "a", filters: never }, { id: "b" }];
    const strategyOptions = { fallback: "plain", controlGroup: { percentage } };
    const personalizations = [
      { id, strategy: "random", strategyOptions, contents },
      { id: "faulty", strategy: "nonsense" },
    ];
    const { personalizationResults } = await shop.context({ profileId: "ada", personalizations });
    expect(personalizationResults.faulty.contentIds).toEqual([]);
    return [
      personalizationResults[id].contentIds.toSorted(),
      personalizationResults[id].additionalResultInfos.inControlGroup,
    ];
  };

  expect(await ask("held", 100)).toEqual([["a", "b"], true]);
  expect(await ask("held", 0)).toEqual([["a", "b"], true]);
  expect(await ask("served", 0)).toEqual([["b", "plain"], false]);
});

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { condition, did, eventType, profileProperty } from "@/lib/conditions/wire";
import { blankProfile } from "@/lib/model/profile";
import { MAX_PAGE_SIZE } from "@/lib/model/query";
import { setTimeZone } from "@/lib/services/definitions/workspace";
import { idsOf, openCxs } from "@/test/cxs";
import { storeItems } from "@/test/store-items";

const PEOPLE = {
  ana: {
    name: "Éva Núñez",
    mixed: 10,
    spend: 0.1,
    tags: ["tea", "jam", "tea"],
    at: { lat: 48.85, lon: 2.35 },
    ip: "10.0.0.7",
  },
  bo: { name: "bo", mixed: "9", spend: 0.2, tags: ["tea"], at: "52.52,13.40", ip: "10.0.1.0", "cms:rank": 2 },
  cy: { name: "Zed", mixed: "apple", spend: "20", tags: [], at: { lat: 40.4, lon: -3.7 }, ip: "::1", "cms:rank": 1 },
  di: { name: "100% =SUM(A1); x", mixed: [50, 2], spend: "lots", ip: "nowhere", nested: [{ word: "needle" }] },
  ed: { mixed: "Banana", nothing: null },
  flo: {},
};

const EVENTS = [
  ["e1", "ana", "view", "2026-01-31T23:30:00.250Z"],
  ["e2", "ana", "purchase", "2026-02-01T10:00:00.000Z"],
  ["e3", "bo", "view", "2026-02-01T10:00:00.000Z"],
  ["e4", "bo", "View", "2026-04-10T08:00:00.000Z"],
].map(([itemId, profileId, eventType, timeStamp]) => ({
  ...{ itemId, profileId, eventType, timeStamp },
  sessionId: `s-${profileId}`,
  target: { itemId: `page-${itemId}`, scope: null, strange: null },
  properties: { coupon: null },
}));

const SESSIONS = [
  ["s-ana", "ana", "Porto", "2026-01-31T23:30:00.250Z"],
  ["s-ana2", "ana", "Graz", "2026-03-01T00:00:00.000Z"],
  ["s-bo", "bo", "Porto", "2026-02-01T10:00:00.000Z"],
].map(([itemId, profileId, sessionCity, timeStamp]) => ({
  ...{ itemId, profileId, timeStamp, size: 1, duration: 0 },
  properties: { sessionCity },
  systemProperties: {},
}));

const EVERYONE = condition("matchAllCondition");

let cxs;
beforeAll(async () => {
  cxs = await openCxs();
  const profiles = Object.entries(PEOPLE).map(([id, properties]) => blankProfile(id, properties));
  await storeItems(cxs.portrait.db, { profiles, events: EVENTS, sessions: SESSIONS });
});
afterAll(() => cxs.close());

const find = async (query) => idsOf(await cxs.post("/profiles/search", query)).join(" ");

describe("searching", () => {
  test.each([
    ["properties.name", "di bo ana cy ed flo"],
    ["properties.name:desc", "cy ana bo di flo ed"],
    ["properties.mixed", "di bo ana cy ed flo"],
    ["properties.mixed:desc", "di ana bo ed cy flo"],
    ["properties.cms:rank:asc, itemId:desc", "cy bo flo ed di ana"],
    ["properties.nobodyHasThis,properties.spend:desc", "cy bo ana di flo ed"],
    ["geo:properties.at:50.1:8.7", "bo ana cy di ed flo"],
    ["geo:properties.at:50.1:8.7:desc", "cy ana bo flo ed di"],
  ])("sorts by %s, in one page and when scrolling", async (sortby, expected) => {
    expect(await find({ sortby })).toBe(expected);

    const scrolled = [];
    let page = await cxs.post("/profiles/search", { sortby, limit: 1, scrollTimeValidity: "10m" });
    while (page.scrollIdentifier) {
      expect(page).toMatchObject({ totalSize: 6, offset: scrolled.length });
      scrolled.push(...idsOf(page));
      page = await cxs.post("/profiles/search", { scrollIdentifier: page.scrollIdentifier, text: "ignored" });
    }
    expect([scrolled.join(" "), page.list]).toEqual([expected, []]);
  });

  test.each([
    ["nunez EVA", "ana"],
    ['"eva nunez"', "ana"],
    ['"nunez eva"', ""],
    ["*eedl*", "di"],
    ["%", "di"],
    ["tea jam", "ana"],
    ["52.52", "bo"],
    ["mixed", ""],
    ["flo", "flo"],
  ])("the text %s finds %j", async (text, expected) => {
    expect(await find({ text })).toBe(expected);
  });

  test("text and conditions apply together, past events included", async () => {
    expect(await find({ text: "tea", condition: did("view") })).toBe("ana bo");
    expect(await find({ text: "tea", condition: did("purchase") })).toBe("ana");
  });

  test.each([
    [{}, { pageSize: 10, length: 6 }],
    [
      { limit: 2, offset: "3" },
      { pageSize: 2, length: 2 },
    ],
    [{ limit: 0 }, { pageSize: 0, length: 0 }],
    [{ offset: 50 }, { pageSize: 10, length: 0 }],
    [
      { limit: -1, condition: null },
      { pageSize: MAX_PAGE_SIZE, length: 6 },
    ],
    [{ limit: 1e9 }, { pageSize: MAX_PAGE_SIZE, length: 6 }],
  ])("%j has the true total and the page size in force", async (query, { pageSize, length }) => {
    const page = await cxs.post("/profiles/search", query);
    expect(page).toMatchObject({ pageSize, totalSize: 6, totalSizeRelation: "EQUAL", list: { length } });
  });

  test("events scroll by time through ties, and the identifier fits no other search", async () => {
    const first = await cxs.post("/events/search", { sortby: "timeStamp:desc", limit: 2, scrollTimeValidity: "1m" });
    const next = { scrollIdentifier: first.scrollIdentifier };
    expect([...idsOf(first), ...idsOf(await cxs.post("/events/search", next))]).toEqual(["e4", "e3", "e2", "e1"]);
    expect(await cxs.refusal("POST", "/profiles/search", next)).toBe("scrollIdentifier");
  });

  test("times are written to the second, and only null fields that we know are left out", async () => {
    expect(await cxs.get("/events/e1")).toEqual({
      ...EVENTS[0],
      itemType: "event",
      timeStamp: "2026-01-31T23:30:00Z",
      target: { itemId: "page-e1", strange: null },
    });
    expect(await cxs.get("/events/nothing")).toBeUndefined();
  });

  test("sessions and events are listed by their owner", async () => {
    expect(idsOf(await cxs.get("/profiles/ana/sessions?sort=timeStamp:desc"))).toEqual(["s-ana2", "s-ana"]);
    expect(idsOf(await cxs.get("/profiles/ana/sessions?q=porto"))).toEqual(["s-ana"]);
    expect(idsOf(await cxs.post("/profiles/search/sessions", { text: "porto" }))).toEqual(["s-ana", "s-bo"]);
    const events = async (query) => idsOf(await cxs.get(`/profiles/sessions/s-ana/events?${query}`));
    expect(await events("eventTypes=purchase")).toEqual(["e2"]);
    expect(await events("eventTypes=purchase&eventTypes=VIEW")).toEqual(["e1", "e2"]);
    expect(await events("size=1&offset=1")).toEqual(["e2"]);
    expect(await events("q=page-e1")).toEqual(["e1"]);
  });

  test("the event types are those built in and those seen", async () => {
    expect(await cxs.get("/events/types")).toEqual(expect.arrayContaining(["purchase", "login", "view"]));
    const info = await cxs.get("/privacy/info");
    expect(info.eventTypes.map(({ occurences }) => occurences)).toEqual([1, 3]);
    expect(await cxs.get("/privacy/infos")).toEqual([info]);
  });

  test("an export follows the query, quotes separators and disarms formulas", async () => {
    await cxs.post("/profiles", { itemId: "gil", properties: { note: "=1+1", motto: "a;b" } });
    const query = { text: "a;b" };
    const answer = await cxs.send("POST", "/profiles/export", query);
    await cxs.delete("/profiles/gil");
    expect(answer.headers.get("content-disposition")).toMatch(/^attachment.*\.csv/);
    expect(answer.body).toMatch(/^profileId;note;motto;.*segments\ngil;'=1\+1;"a;b";.*\n$/);

    const latest = encodeURIComponent(JSON.stringify({ sortby: "itemId:desc", limit: 2 }));
    const lines = (await cxs.get(`/profiles/export?query=${latest}`)).trim().split("\n");
    expect(lines.map((line) => line.split(";")[0])).toEqual(["profileId", "flo", "ed"]);
  });
});

describe("aggregating", () => {
  const buckets = (path, aggregate) => cxs.post(`/query/${path}?optimizedQuery=true`, { aggregate });

  test("counts any type of item", async () => {
    expect(await cxs.get("/profiles/count")).toBe(6);
    expect(await cxs.post("/query/event/count", eventType("view"))).toBe(3);
    expect(await cxs.post("/query/session/count", { type: "matchAllCondition" })).toBe(3);
    expect(await cxs.post("/query/persona/count", EVERYONE)).toBe(2);
    expect(await cxs.post("/query/propertyType/count", profileProperty("type", "equals", "email"))).toBe(1);
  });

  test("an item counts once under each of its values", async () => {
    expect(await cxs.get("/query/profile/properties.tags")).toEqual({ tea: 2, jam: 1, _filtered: 6, _missing: 4 });
    const ofViewers = await cxs.post("/query/profile/properties.tags", { condition: did("view") });
    expect(ofViewers).toEqual({ tea: 2, jam: 1, _all: 6, _filtered: 2 });
  });

  test("a histogram has its empty periods, and follows the workspace's time zone", async () => {
    const by = (interval, format) => buckets("event/timeStamp", { type: "date", parameters: { interval, format } });
    expect(await by("1M", "yyyy-MM")).toEqual({ "2026-01": 1, "2026-02": 2, "2026-03": 0, "2026-04": 1, _filtered: 4 });
    expect(await by("quarter")).toEqual({ "2026-01-01T00:00:00.000Z": 3, "2026-04-01T00:00:00.000Z": 1, _filtered: 4 });
    expect(await by("1d", "MMM 'of' yy")).toMatchObject({ "Feb of 26": 2 });

    await setTimeZone(cxs.portrait, "Europe/Zurich");
    const [months, days] = [await by("1M"), await by("1d", "yyyy-MM-dd")];
    await setTimeZone(cxs.portrait, "UTC");
    expect(months).toEqual({
      "2026-02-01T00:00:00.000+01:00": 3,
      "2026-03-01T00:00:00.000+01:00": 0,
      "2026-04-01T00:00:00.000+02:00": 1,
      _filtered: 4,
    });
    expect(Object.keys(days)).toHaveLength(28 + 31 + 10 + 1);
  });

  test("ranges include their start and not their end", async () => {
    const numericRanges = [{ to: 0.2 }, { key: "rest", from: 0.2 }, { from: 100, to: 200 }, { key: "any" }];
    expect(
      await buckets("profile/unused", { type: "numericRange", property: "properties.spend", numericRanges }),
    ).toEqual({ "*-0.2": 1, rest: 2, "100.0-200.0": 0, any: 3, _filtered: 6, _missing: 2 });
    const dateRanges = [{ key: "lately", from: "now-2M/M" }, { to: "2026-02-01" }];
    expect(await buckets("event/timeStamp", { type: "dateRange", dateRanges, parameters: { format: "date" } })).toEqual(
      {
        lately: 1,
        "*-2026-02-01": 1,
        _filtered: 4,
      },
    );
    const ipRanges = [
      { key: "office", from: "10.0.0.0", to: "10.0.1.0" },
      { key: "six", from: "::" },
    ];
    expect(await buckets("profile/properties.ip", { type: "ipRange", ipRanges })).toMatchObject({ office: 1, six: 1 });
  });

  test("metrics add decimals exactly, read dates, and leave out what has no value", async () => {
    const spend = await cxs.post("/query/profile/properties.spend/sum/min/max/count", EVERYONE);
    expect(spend).toEqual({ _sum: 20.3, _min: 0.1, _max: 20, _count: 4 });
    expect(await cxs.post("/query/profile/properties.tags/card", EVERYONE)).toEqual({ _card: 2 });
    expect(await cxs.post("/query/event/timeStamp/max", EVERYONE)).toEqual({ _max: Date.parse("2026-04-10T08:00Z") });
    expect(await cxs.post("/query/profile/properties.none/sum/avg/", EVERYONE)).toEqual({ _sum: 0 });
  });
});

const byDate = (parameters) => ({ aggregate: { type: "date", parameters } });

test.each([
  ["/profiles/search", { condition: { type: "noSuchCondition" } }, "condition.type"],
  ["/profiles/search", { condition: profileProperty("a", "near") }, "condition.parameterValues.comparisonOperator"],
  ["/profiles/search", { limit: -2 }, "limit"],
  ["/profiles/search", { offset: 1.5 }, "offset"],
  ["/profiles/search", { sortby: "properties.__proto__" }, "sortby"],
  ["/profiles/search", { sortby: "geo:properties.at:north" }, "sortby"],
  ["/profiles/search", { text: "a ".repeat(21) }, "text"],
  ["/profiles/search", { scrollIdentifier: "stale" }, "scrollIdentifier"],
  ["/profiles/export", { condition: { type: "noSuchCondition" } }, "condition.type"],
  ["/events/search", { condition: did("view") }, "condition.type"],
  ["/query/profile/count?validate=false", { type: "noSuchCondition" }, "type"],
  ["/query/teapot/count", EVERYONE, "itemType"],
  ["/query/profile/a..b", {}, "path"],
  ["/query/profile/a?optimizedQuery=perhaps", {}, "optimizedQuery"],
  ["/query/profile/a/sum/median", EVERYONE, "metrics"],
  ["/query/profile/a", { aggregate: { type: "pie" } }, "aggregate.type"],
  ["/query/profile/a", { aggregate: { type: "numericRange" } }, "aggregate.numericRanges"],
  ["/query/profile/a", { aggregate: { type: "ipRange", ipRanges: [{ to: "1.2" }] } }, "aggregate.ipRanges[0].to"],
  [
    "/query/profile/a",
    { aggregate: { type: "dateRange", dateRanges: [{ from: "soon" }] } },
    "aggregate.dateRanges[0].from",
  ],
  ["/query/event/timeStamp", byDate({ interval: "3d" }), "aggregate.parameters.interval"],
  ["/query/event/timeStamp", byDate({ interval: "1s" }), "aggregate.parameters.interval"],
  ["/query/event/timeStamp", byDate({ format: "yyyy-JJ" }), "aggregate.parameters.format"],
])("POST %s refuses %j at %s", async (path, body, field) => {
  expect(await cxs.refusal("POST", path, body)).toBe(field);
});

test.each([
  ["/profiles/ana/sessions?size=many", "size"],
  ["/profiles/ana/sessions?sort=a..b", "sort"],
  ["/profiles/export?query={", "query"],
  ["/profiles/existingProperties?itemType=profile", "tag"],
])("GET %s is refused at %s", async (path, field) => {
  expect(await cxs.refusal("GET", path)).toBe(field);
});

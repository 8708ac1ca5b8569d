import sql, { raw } from "sql-template-tag";
import { afterAll, describe, expect, test } from "vitest";
import { condition, did, eventType, profileProperty } from "@/lib/conditions/wire";
import { idsOf, openCxs, pageView } from "@/test/cxs";
import { action, count, login, set } from "@/test/shop";
import { mergePeople, undoMerge } from "../profiles/merge";
import { LOG_LIMITS, trimLogs } from "./logs";
import { applyRetention } from "./retention";

const cxs = await openCxs();
const { db } = cxs.portrait;
afterAll(cxs.close);

const RUNNING = new AbortController().signal;

/** The tables in which any of the texts occurs, whatever the column and the letter case. */
async function tablesHolding(...texts) {
  const tables = await db.query(sql`SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1`);
  const patterns = texts.flatMap((text) => [`%${text}%`, `%${Buffer.from(text).toString("hex")}%`]);
  const found = [];
  for (const { tablename } of tables) {
    const rows = await db.query(sql`SELECT FROM ${raw(tablename)} t WHERE t::text ILIKE ANY (${patterns}) LIMIT 1`);
    if (rows.length > 0) found.push(tablename);
  }
  return found;
}

const segment = (id, condition) => cxs.post("/segments", { metadata: { id }, condition });
const rule = (id, type, actions, more = {}) =>
  cxs.post("/rules", { metadata: { id }, condition: eventType(type), actions, ...more });

await segment("buyers", did("purchase"));
await segment("reachable", profileProperty("properties.email", "exists"));
await segment(
  "returning",
  condition("pastSessionCondition", { sessionCondition: condition("matchAllCondition"), minimumSessionCount: 2 }),
);
await cxs.post("/scoring", { metadata: { id: "worth" }, elements: [{ condition: did("purchase"), value: 5 }] });
await cxs.post("/goals", { metadata: { id: "bought" }, targetEvent: eventType("purchase") });
await rule("phone", "form", [set("properties.phoneNumber", "eventProperty::properties.phone")], {
  oncePerPerson: true,
});
await rule("crm", "purchase", [
  action("webhookAction", { url: "https://crm.example/hook", secret: "operator-secret" }),
]);
const mergeOnLogin = await cxs.get("/rules/mergeOnLogin");
await cxs.post("/rules", { ...mergeOnLogin, metadata: { ...mergeOnLogin.metadata, enabled: true } });
await db.query(sql`CREATE TABLE added_later (profile_id text, note text)`);

/** Someone who has left traces wherever a trace can be left. All their ids and values hold `name`. */
async function wellKnown(name) {
  const [id, phone, alias] = [`${name}-laptop`, `${name}-phone`, `${name}-in-crm`];
  const identifiers = { firstName: `First${name}`, email: `${name}@mail.example`, phoneNumber: `555-${name}` };
  const consent = { typeIdentifier: "news", status: "GRANTED" };

  await cxs.post(
    "/api/imports?wait=true&idColumn=id",
    `id,email\n${id},${identifiers.email}\n,${identifiers.email},x,y`,
  );
  await cxs.post("/profiles", { itemId: id, properties: { ...identifiers, hobby: `${name}-knitting` } });
  await cxs.track(
    id,
    `${name}-visit-1`,
    login(identifiers.email),
    pageView("/offer", { destinationURL: `https://shop.example/offer?to=${encodeURIComponent(identifiers.email)}` }),
    { eventType: "form", properties: { phone: identifiers.phoneNumber, topic: "wool" } },
    { eventType: "modifyConsent", properties: { consent } },
    { eventType: "purchase", properties: { total: 12 } },
    { properties: { typed: identifiers.firstName } },
  );
  await cxs.track(phone, `${name}-visit-2`, login(identifiers.email));
  await cxs.post(`/profiles/${id}/aliases/${alias}`);

  // Filed under other people, or under nobody.
  await cxs.send("POST", "/api/imports/drafts", `email\n${identifiers.email}`);
  const update = { targetId: alias, targetType: "profile", update: { "properties.address": `${name} Street 1` } };
  await cxs.track("back-office", undefined, { eventType: "updateProperties", properties: update });
  await cxs.track("passer-by", undefined, { properties: { friend: identifiers.email.toUpperCase() } });
  const { itemId } = await cxs.get(`/profiles/${id}`);
  await mergePeople(cxs.portrait, "passer-by", itemId, "admin");
  const [merge] = await db.query(sql`SELECT id FROM merges WHERE absorbed_id = ${itemId} AND profile_id = 'passer-by'`);
  await undoMerge(cxs.portrait, "passer-by", merge.id);

  await db.query(sql`INSERT INTO added_later VALUES (${itemId}, ${identifiers.email})`);
  return { id: itemId, alias, values: [...Object.values(identifiers), `${name}%40mail`, `${name} Street`] };
}

test("erasing leaves no trace in any table, and takes nothing from anyone else", async () => {
  const [{ alias }, neighbour] = [await wellKnown("quill"), await wellKnown("brook")];
  const neighbourBefore = [
    await cxs.get(`/api/privacy/profiles/${neighbour.id}/download`),
    await tablesHolding("brook"),
  ];
  expect(await tablesHolding("quill")).toEqual(
    expect.arrayContaining([
      ...[
        "added_later",
        "aliases",
        "consent_changes",
        "deliveries",
        "events",
        "import_chunks",
        "import_rejections",
        "membership_changes",
      ],
      ...[
        "memberships",
        "merges",
        "profiles",
        "refused_events",
        "rule_firings",
        "rule_runs",
        "scores",
        "session_owners",
      ],
      "sessions",
    ]),
  );

  await cxs.delete(`/api/privacy/profiles/${alias}`);
  expect(await tablesHolding("quill")).toEqual([]);
  expect([await cxs.get(`/api/privacy/profiles/${neighbour.id}/download`), await tablesHolding("brook")]).toEqual(
    neighbourBefore,
  );
});

test("the download has every table's rows, and none of the operator's secrets", async () => {
  const { id, alias } = await wellKnown("fern");
  const { body, headers } = await cxs.send("GET", `/api/privacy/profiles/${alias}/download`);
  expect(headers.get("content-disposition")).toContain("attachment");
  expect(body).toMatchObject({
    profile: { itemId: id, properties: { hobby: "fern-knitting" }, scores: { worth: 5 } },
    ...{ sessions: { length: 2 }, aliases: { length: 2 }, deliveries: { length: 1 }, consent_changes: { length: 1 } },
    added_later: [{ note: "fern@mail.example" }],
  });
  expect(body.events.map((event) => event.eventType)).toEqual(expect.arrayContaining(["view", "form", "purchase"]));
  expect(JSON.stringify(body)).not.toContain("operator-secret");
  expect((await cxs.send("GET", "/api/privacy/profiles/nobody/download")).status).toBe(404);
});

test("anonymising removes the identifiers everywhere, keeps the rest, and segments follow", async () => {
  const { id, alias, values } = await wellKnown("moss");
  await cxs.post(`/profiles/${alias}/anonymize`);
  expect(await tablesHolding(...values)).toEqual([]);
  const profile = await cxs.get(`/profiles/${id}`);
  expect(profile).toMatchObject({ properties: { hobby: "moss-knitting" }, segments: ["buyers", "returning"] });
  const forms = await cxs.get("/profiles/sessions/moss-visit-1/events?eventTypes=form");
  expect(forms.list.map(({ profileId, properties }) => [profileId, properties])).toEqual([[id, { topic: "wool" }]]);
});

test.each([
  ["/privacy/profiles", "reed", 200],
  ["/profiles", "sage", 204],
])("DELETE %s with withData keeps the history as nobody's", async (path, name, status) => {
  const { id, alias, values } = await wellKnown(name);
  expect((await cxs.send("DELETE", `${path}/${id}?withData=true`)).status).toBe(status);
  expect(await tablesHolding(`${name}-laptop`, `${name}-phone`, `${name}-knitting`, alias, ...values)).toEqual([]);
  expect(await cxs.get(`/profiles/sessions/${name}-visit-1`)).toMatchObject({ size: 1, profile: { properties: {} } });
  expect((await cxs.get(`/profiles/sessions/${name}-visit-1/events?eventTypes=purchase`)).list).toMatchObject([
    { properties: { total: 12 } },
  ]);
});

test("a plain privacy delete empties the profile, which keeps only the segments that its history earns", async () => {
  const { id } = await wellKnown("vale");
  await cxs.delete(`/privacy/profiles/${id}`);
  const { properties, consents, segments } = await cxs.get(`/profiles/${id}`);
  expect({ properties, consents, segments }).toEqual({
    properties: {},
    consents: {},
    segments: ["buyers", "returning"],
  });
  expect(await tablesHolding("vale-knitting")).toEqual(["sessions"]);
});

test("history that outlived its profile can still be erased", async () => {
  await cxs.track("wisp", "wisp-1", pageView("/"));
  await cxs.delete("/profiles/wisp");
  await cxs.delete("/privacy/profiles/wisp?purgeAll=true");
  expect(await tablesHolding("wisp")).toEqual([]);
});

test("tracking that races an erasure leaves no row without its profile", async () => {
  await cxs.track("dash", "dash-1", pageView("/"));
  const visits = Array.from({ length: 10 }, () => cxs.track("dash", "dash-1", { eventType: "purchase" }));
  await Promise.all([...visits, cxs.delete("/api/privacy/profiles/dash")]);
  const tables = await tablesHolding("dash");
  expect(tables.length === 0 || tables.includes("profiles")).toBe(true);
});

describe("preferences", () => {
  test("anonymous browsing stores no id, can reach back, and can end", async () => {
    const path = "/privacy/profiles/ivy/anonymousBrowsing";
    await cxs.track("ivy", "first-visit", { eventType: "purchase" });
    expect(await cxs.get(path)).toBe(false);
    await cxs.post(`${path}?anonymizePastBrowsing=true`);
    await cxs.track("ivy", "second-visit", pageView("/"));

    expect(await cxs.get(path)).toBe(true);
    const profile = await cxs.get("/profiles/ivy");
    expect([profile.segments, profile.systemProperties.goals]).toEqual([[], undefined]);
    expect(await tablesHolding("ivy")).not.toContainEqual(expect.stringMatching(/events|session|runs|deliveries/));

    await cxs.delete(path);
    await cxs.track("ivy", "third-visit", pageView("/"));
    expect(idsOf(await cxs.get("/profiles/ivy/sessions"))).toEqual(["third-visit"]);
    expect((await cxs.send("POST", "/privacy/profiles/nobody/anonymousBrowsing")).status).toBe(404);
  });

  test("a visit that turned anonymous halfway is erased whole", async () => {
    await cxs.track("yew", "yew-visit", pageView("/"));
    await cxs.post("/privacy/profiles/yew/anonymousBrowsing");
    await cxs.track("yew", "yew-visit", pageView("/yew-page"));
    await cxs.delete("/api/privacy/profiles/yew");
    expect(await tablesHolding("yew")).toEqual([]);
  });

  test("filtered types of event are dropped, and a property can be removed", async () => {
    const path = "/privacy/profiles/oak/eventFilters";
    await cxs.post("/profiles", { itemId: "oak", properties: { email: "oak@mail.example" } });
    expect(await cxs.get(path)).toBeUndefined();
    expect(await cxs.refusal("POST", path, ["click", 7])).toBe("[1]");
    await cxs.post(path, ["click"]);
    await cxs.track("oak", "oak-1", { eventType: "click" }, { eventType: "search" });
    expect(await cxs.get(path)).toEqual(["click"]);
    expect((await cxs.get("/profiles/sessions/oak-1/events")).list).toMatchObject([{ eventType: "search" }]);

    await cxs.delete("/privacy/profiles/oak/properties/email");
    const profile = await cxs.get("/profiles/oak");
    expect([profile.properties.email, profile.segments]).toEqual([undefined, []]);
  });
});

test("retention is off until set, says what would go, and spares known and recent people", async () => {
  const OFF = { eventDays: null, sessionDays: null, anonymousProfileDays: null };
  const limits = { eventDays: 30, sessionDays: 60, anonymousProfileDays: 90 };
  const now = cxs.clock.now();
  const visitDaysAgo = (days, id) => {
    cxs.clock.set(now - days * 86_400_000);
    return cxs.track(id, `${id}-${days}`, { eventType: "browse" });
  };
  await visitDaysAgo(100, "stranger");
  await cxs.post("/profiles", { itemId: "imported", properties: { age: 40 } });
  await cxs.post("/profiles", { itemId: "customer", properties: { address: "Elm Row" } });
  await visitDaysAgo(100, "customer");
  await visitDaysAgo(100, "regular");
  await visitDaysAgo(45, "regular");
  cxs.clock.set(now);

  await applyRetention(cxs.portrait, RUNNING);
  expect(await cxs.get("/api/privacy/retention")).toEqual(OFF);
  expect(await cxs.post("/api/privacy/retention/preview", limits)).toEqual({ events: 4, sessions: 3, profiles: 1 });
  expect(await cxs.refusal("PUT", "/api/privacy/retention", { ...limits, eventDays: 0 })).toBe("eventDays");
  expect((await cxs.get("/profiles/regular")).segments).toEqual(["returning"]);

  await cxs.put("/api/privacy/retention", limits);
  await applyRetention(cxs.portrait, RUNNING);
  expect(await cxs.post("/api/privacy/retention/preview", limits)).toEqual({ events: 0, sessions: 0, profiles: 0 });
  expect(await tablesHolding("stranger", "regular-100")).toEqual([]);
  expect(idsOf(await cxs.get("/profiles/regular/sessions"))).toEqual(["regular-45"]);
  for (const id of ["imported", "customer", "regular"]) expect((await cxs.get(`/profiles/${id}`)).segments).toEqual([]);
});

test("logs are bounded by age and by size, and rule statistics keep their totals", async () => {
  await rule("tally", "tick", [count("ticks")]);
  const tick = async () => {
    await cxs.track("ticker", undefined, { eventType: "tick" }, { eventType: "purchase" }, {});
    return (await cxs.get("/rules/tally/statistics")).executionCount;
  };
  await tick();
  cxs.clock.advance({ days: 1 });
  await tick();
  cxs.clock.advance({ days: 401 });
  await tick();
  await cxs.post("/lists", { metadata: { id: "much-edited" } });
  await db.query(sql`
    INSERT INTO definition_versions SELECT kind, id, n, body, author, saved_at
    FROM definition_versions, generate_series(2, 120) AS n WHERE id = 'much-edited'`);
  await db.query(sql`
    INSERT INTO refused_events (at, reason, excerpt)
    SELECT ${new Date(cxs.clock.now())}, 'flood', '' FROM generate_series(0, ${LOG_LIMITS.refused_events.rows}::int)`);

  await trimLogs(cxs.portrait, RUNNING);
  const { prisma } = db;
  expect({
    runs: await prisma.ruleRun.count({ where: { ruleId: "tally" } }),
    changes: await prisma.membershipChange.count(),
    refused: await prisma.refusedEvent.count(),
    versions: await prisma.definitionVersion.count({ where: { id: "much-edited" } }),
    oldButInUse: await prisma.definitionVersion.count({ where: { id: "tally" } }),
    hours: await prisma.ruleStatistic.count({ where: { ruleId: "tally" } }),
  }).toEqual({ runs: 1, changes: 0, refused: 10_000, versions: 100, oldButInUse: 1, hours: 2 });
  expect(await tick()).toBe(4);
});

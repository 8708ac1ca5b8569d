// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these placeholders are for the rules to fill
import { describe, expect, test } from "vitest";
import { all, any, condition, eventProperty, eventType, not, profileProperty } from "@/lib/conditions/wire";
import { Cascade, eventOf } from "@/lib/engine/cascade";
import { Catalog } from "@/lib/engine/catalog/catalog";
import { Draft } from "@/lib/engine/draft";
import { parseDefinition } from "@/lib/model/definitions";
import { blankProfile } from "@/lib/model/profile";
import { action, count, event, openShop, set, view } from "@/test/shop";
import { ruleStatistics } from "../definitions/statistics";
import { INSTRUMENTS } from "../writes/instruments";

const NOW = "2026-06-15T12:00:00Z";
const ping = eventType("ping");

/** The engine alone: these rules, one new person and one event. */
function play(rules, sent = {}, properties = {}, others = []) {
  const stored = rules.map((rule, index) =>
    parseDefinition("rule", { metadata: { id: `rule${index}` }, condition: ping, ...rule }),
  );
  const catalog = new Catalog({ stored: [...stored, ...others], timeZone: "UTC", plugins: [] });
  expect(stored.flatMap(({ itemId }) => catalog.problemsOf("rule", itemId))).toEqual([]);
  const draft = new Draft({ now: Date.parse(NOW), timeZone: "UTC" }, INSTRUMENTS);
  const visit = { draft, person: draft.addPerson(blankProfile("ada", properties), "fresh"), time: Date.parse(NOW) };
  const steps = new Cascade(catalog, visit).start(eventOf(visit, { ...event("ping"), ...sent }));
  while (!steps.next().done);
  return { draft, ...visit.person.profile, failures: draft.runs.flatMap((run) => run.failures) };
}

const after = (actions, sent, before) => play([{ actions }], sent, before).properties;
const propertyType = (id, fields) => parseDefinition("propertyType", { metadata: { id }, ...fields });

describe("setPropertyAction", () => {
  test.each([
    ["alwaysSet", "old", "new", "new"],
    ["alwaysSet", "old", null, "old"],
    ["setIfMissing", "", "new", ""],
    ["setIfMissing", null, "new", "new"],
    ["addValue", "a", "b", ["a", "b"]],
    ["addValues", ["b", "a"], ["a", "c", "c"], ["b", "a", "c"]],
    ["removeValue", ["a", "b"], "a", ["b"]],
    ["removeValues", ["a", "b"], ["x"], ["a", "b"]],
    ["remove", "old", null, undefined],
  ])("%s on %j with %j gives %j", (setPropertyStrategy, current, value, expected) => {
    const actions = [set("properties(x.y)", "eventProperty::properties.value", { setPropertyStrategy })];
    expect(after(actions, { properties: { value } }, { "x.y": current })["x.y"]).toEqual(expected);
  });

  test.each([
    [{ setPropertyValue: "now" }, NOW],
    [{ setPropertyValue: "eventProperty::properties.typed" }, "now"],
    [{ setPropertyValue: "script::'now'" }, NOW],
    [{ setPropertyValueInteger: "7", setPropertyValueBoolean: "on" }, true],
    [{ setPropertyValueMultiple: [1], setPropertyValueInteger: 7 }, [1]],
    [{ setPropertyValueCurrentEventTimestamp: true }, NOW],
    [{ setPropertyValue: "profileProperty::home.city" }, "Lyon"],
    [{ setPropertyValue: "simpleEventProperty::a.b" }, 5],
    [{ setPropertyValue: "sessionProperty::anything" }, undefined],
    [{ setPropertyValue: "std::vector" }, "std::vector"],
    [
      { setPropertyValue: { at: "profileProperty::home.city", list: ["profileProperty::home"] } },
      { at: "Lyon", list: ["profileProperty::home"] },
    ],
    [{ setPropertyValue: "Hi ${profileProperty::nobody}in ${profileProperty::home.city}" }, "Hi in Lyon"],
    [{ setPropertyValue: "said ${eventProperty::properties.sly}" }, "said ${profileProperty::home.city}"],
    [{ setPropertyValue: "eventProperty::properties.script" }, "script::1+1"],
    [{ setPropertyValue: "script::profile.properties.?total != null ? profile.properties.total + 0.2 : 0" }, 0.3],
  ])("%j sets %j", (values, expected) => {
    const properties = { typed: "now", "a.b": 5, sly: "${profileProperty::home.city}", script: "script::1+1" };
    const actions = [action("setPropertyAction", { setPropertyName: "properties.x", ...values })];
    expect(after(actions, { properties }, { home: { city: "Lyon" }, total: 0.1 }).x).toEqual(expected);
  });
});

test.each([
  [undefined, undefined, 1],
  [1.1, 2.2, 3.3],
  ["many", 1, "many"],
  [{ a: 1, b: "x" }, undefined, { a: 2, b: "x" }],
  [{ boats: 1 }, { boats: 5, maps: 2 }, { boats: 6, maps: 2 }],
])("incrementPropertyAction on %j by %j gives %j", (x, by, expected) => {
  const actions = [action("incrementPropertyAction", { propertyName: "x", propertyTarget: "by" })];
  expect(after(actions, { target: { properties: { by } } }, { x }).x).toEqual(expected);
});

test("copying renames, unites lists, and spares protected and single-valued properties", () => {
  const sent = {
    properties: { "j:firstName": "Ada", nbOfVisits: 99, city: ["a", "b"], tags: "new", hobbies: "chess", kids: 1 },
    target: { properties: { kids: 2 } },
  };
  const types = [propertyType("hobbies", { multivalued: true })];
  expect(play([{ actions: [action("copyPropertiesAction")] }], sent, { tags: ["old"] }, types).properties).toEqual({
    firstName: "Ada",
    tags: ["old", "new"],
    hobbies: ["chess"],
    kids: 2,
  });
  const tagged = action("copyPropertiesAction", { mandatoryPropTypeSystemTag: ["personalIdentifierProperties"] });
  expect(after([tagged], sent)).toEqual({ firstName: "Ada" });
  expect(after([action("allEventToProfilePropertiesAction")], sent)).not.toHaveProperty("nbOfVisits");
  expect(
    after([action("eventToProfilePropertyAction", { eventPropertyName: "kids", profilePropertyName: "x" })], sent),
  ).toEqual({ x: 1 });
});

test("updateProperties converts by type, applies what it can and reports the rest", () => {
  const properties = {
    update: { "properties.age": "41", itemId: "eve", "properties.vip": "yes" },
    delete: ["properties.old"],
  };
  const result = play([], { eventType: "updateProperties", properties }, { old: 1 }, [
    propertyType("vip", { type: "boolean" }),
  ]);
  expect([result.itemId, result.properties]).toEqual(["ada", { age: 41, vip: true }]);
  expect(result.failures).toMatchObject([{ message: expect.stringContaining("itemId") }]);
});

test("a failing action is recorded and the rest still run", () => {
  const actions = [set("properties.name.first", "Ada"), set("eventProperty::properties.where", 1), count("ran")];
  const result = play([{ actions }], { properties: { where: "properties.__proto__.x" } }, { name: "text" });
  expect(result.properties).toEqual({ name: "text", ran: 1 });
  expect(result.failures.map(({ index }) => index)).toEqual([0, 1]);
  expect(result.draft.runs[0].changes).toEqual([{ on: "profile", path: "properties.ran", from: undefined, to: 1 }]);
});

test("rules are chosen before any runs, and run by priority and then by id", () => {
  const append = (name) => [set("properties.order", name, { setPropertyStrategy: "addValue" })];
  const rules = [
    { actions: append("second") },
    { actions: append("third") },
    { actions: append("first"), priority: -1 },
    { actions: append("never"), priority: 9, condition: all(ping, profileProperty("properties.order", "exists")) },
  ];
  expect(play(rules).properties.order).toEqual(["first", "second", "third"]);
});

test.each([
  ["a type in another case", eventType("PING"), 1],
  ["a type or any property", any(eventType("other"), eventProperty("properties.x", "exists")), 1],
  [
    "an event or a profile leaf",
    all(
      eventProperty("scope", "exists"),
      any(eventType("other"), profileProperty("properties.a", "exists")),
      not(eventType("profileUpdated")),
    ),
    1,
  ],
  ["a path through the event to the profile", all(ping, eventProperty("profile.properties.a", "equals", 1)), 1],
  ["no event leaf", profileProperty("properties.a", "exists"), undefined],
  ["ruleFired by name", all(eventType("ruleFired"), eventProperty("target.itemId", "equals", "rule0")), 1],
])("a rule with %s", (_name, when, runs) => {
  expect(
    play([{ actions: [] }, { condition: when, actions: [count("runs")] }], { properties: { x: 1 } }, { a: 1 })
      .properties.runs,
  ).toBe(runs);
});

test("rules that set each other off are stopped, and the operator is told", () => {
  const again = [count("runs"), action("sendEventAction", { eventType: "ping", toBePersisted: false })];
  const { properties, draft } = play([{ actions: again }, { actions: again }]);
  expect(properties.runs).toBeLessThan(1100);
  expect(draft.refusals).toMatchObject([{ reason: expect.stringContaining("setting each other off") }]);
});

describe("messages", () => {
  const person = { email: "ada@example.com", firstName: '<b>"Ada"</b>\r\nBcc: x' };
  const sent = (parameters, properties = person) =>
    play([{ actions: [parameters, parameters] }], {}, properties).draft.deliveries.map(({ message }) => message);
  const mail = (more) =>
    action("sendMailAction", {
      subject: "Hi $profile.properties.firstName$",
      template: "<p>${profileProperty::firstName}</p>",
      ...more,
    });

  test("a person's text stays text in a mail", () => {
    expect(sent(mail({ notifyOncePerProfile: true }))).toMatchObject([
      {
        to: "ada@example.com",
        subject: 'Hi <b>"Ada"</b> Bcc: x',
        html: "<p>&#60;b&#62;&#34;Ada&#34;&#60;/b&#62;\r\nBcc: x</p>",
      },
    ]);
  });

  test("no mail goes without its consent, or to a list that poses as an address", () => {
    expect(sent(mail({ requiredConsent: "shop/news" }))).toEqual([]);
    expect(sent(mail(), { email: "a@example.com, b@example.com" })).toEqual([]);
  });

  test("and in a webhook's address and body", () => {
    const call = (body) =>
      sent(action("webhookAction", { url: "https://crm.example/?n=${profileProperty::firstName}", body }))[0];
    expect(new URL(call().url).searchParams.get("n")).toBe(person.firstName);
    expect(JSON.parse(call('{"name": "$profile.properties.firstName$"}').body)).toEqual({ name: person.firstName });
    expect(JSON.parse(call({ name: "profileProperty::firstName" }).body)).toEqual({ name: person.firstName });
    expect(JSON.parse(call().body)).toMatchObject({ event: { eventType: "ping" }, profile: { itemId: "ada" } });
  });
});

test("limits hold across requests, exactly, and statistics count the runs", async () => {
  const shop = await openShop();
  const limits = {
    perTarget: { raiseEventOnlyOnceForProfile: true },
    perSession: { raiseEventOnlyOnceForSession: true },
    perPerson: { oncePerPerson: true },
    weekly: { atMostEveryDays: 7 },
  };
  for (const [name, limit] of Object.entries(limits))
    await shop.saveRule(name, eventType("view"), [count(name)], limit);
  const visit = (sessionId) =>
    Promise.all(
      [view("/a"), view("/a"), view("/b"), event("view")].map((each) =>
        shop.context({ profileId: "ada", sessionId, events: [each] }),
      ),
    );

  await visit("monday");
  shop.clock.advance({ days: 6 });
  await visit("sunday");
  shop.clock.advance({ days: 1 });
  await visit("sunday");

  expect(await shop.propertiesOf("ada")).toMatchObject({ perTarget: 3, perSession: 6, perPerson: 1, weekly: 2 });
  expect((await ruleStatistics(shop.portrait)).get("perSession")).toMatchObject({ executions: 6, failures: 0 });
});

test("a server can update another profile or a persona, and segments follow", async () => {
  const shop = await openShop();
  await shop.saveSegment("vip", profileProperty("properties.vip", "exists"));
  await shop.saveProfile("bo");
  const update = (targetId, targetType) =>
    event("updateProperties", { targetId, targetType, update: { "properties.vip": true } });

  await shop.track("ada", update("bo", "profile"), update("usVisitor", "persona"), update("nobody", "profile"));

  expect([await shop.segmentsOf("ada"), await shop.segmentsOf("bo"), await shop.profile("nobody")]).toEqual([
    [],
    ["vip"],
    undefined,
  ]);
  const persona = await shop.portrait.db.prisma.persona.findUnique({ where: { id: "usVisitor" } });
  expect(persona.body).toMatchObject({ itemType: "persona", properties: { vip: true } });
});

test("consents keep their history, a revocation included", async () => {
  const shop = await openShop();
  await shop.saveSegment(
    "withdrew",
    condition("consentCondition", { scope: "shop.example", typeIdentifier: "news", status: "REVOKED" }),
  );
  const say = (status) =>
    event("modifyConsent", { consent: { scope: "shop.example", typeIdentifier: "news", status } });

  await shop.track("ada", say("GRANTED"), say("DENIED"), say("REVOKED"), say("MAYBE"));

  expect(await shop.profile("ada")).toMatchObject({ consents: {}, segments: ["withdrew"] });
  const history = await shop.portrait.db.prisma.consentChange.findMany({ orderBy: { id: "asc" } });
  expect(history.map(({ key, consent }) => [key, consent.status, consent.statusDate])).toEqual(
    ["GRANTED", "DENIED", "REVOKED"].map((status) => ["shop.example/news", status, NOW]),
  );
});

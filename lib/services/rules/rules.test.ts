import sql, { raw } from "sql-template-tag";
import { expect, onTestFinished, test } from "vitest";
import { all, condition, eventProperty, eventType, profileProperty } from "@/lib/conditions/wire";
import { startMailReceiver } from "@/test/receivers";
import { action, count, event, openShop, set } from "@/test/shop";
import { listRuns, readActivity, readRuleFigures } from "./activity";
import { checkActions } from "./draft-rule";
import { previewMail, sendTest } from "./messages";
import { rehearseRule } from "./rehearsal";
import { readExamples, tryRule } from "./trial";

const rehearse = (shop, rule) => rehearseRule(shop.portrait, { rule, period: "30d" });

/** Every row of every table. */
async function everythingIn({ portrait }) {
  await portrait.ruleCounter.flush();
  const tables = await portrait.db.query(sql`SELECT tablename FROM pg_tables WHERE schemaname = current_schema()`);
  const rows = await Promise.all(
    tables.map(({ tablename }) => portrait.db.query(raw(`SELECT t::text FROM "${tablename}" t ORDER BY 1`))),
  );
  return Object.fromEntries(tables.map(({ tablename }, index) => [tablename, rows[index]]));
}

const LEADS = {
  metadata: { id: "leads" },
  condition: all(
    all(eventType("demo"), eventProperty("properties.seats", "greaterThan", 1)),
    all(profileProperty("properties.company", "exists")),
  ),
  actions: [
    set("properties.owner", "Inside sales", { setPropertyStrategy: "setIfMissing" }),
    set("properties.seats", "eventProperty::properties.seats"),
    count("demos"),
    action("sendMailAction", { subject: "Your demo", template: "Hello" }),
  ],
  atMostEveryDays: 2,
};

async function meetLeads(shop) {
  await shop.saveSegment("large", profileProperty("properties.seats", "greaterThan", 20));
  await shop.saveProfile("ada", { company: "Acme", email: "ada@example.com" });
  await shop.saveProfile("bob", { company: "Bolt", owner: "Key accounts" });
  await shop.saveProfile("cy", {});
}

async function askForDemos(shop) {
  const requests = [
    [0, "ada", 5],
    [0, "bob", 1],
    [0, "cy", 9],
    [1, "ada", 7],
    [0, "bob", 3],
    [2, "ada", 30],
  ];
  for (const [days, id, seats] of requests) {
    shop.clock.advance({ days, minutes: 1 });
    await shop.track(id, event("demo", { seats }), event("view"));
    await shop.portrait.ruleCounter.flush();
  }
}

test("a rehearsal writes nothing, and predicts what the saved rule then does", async () => {
  const [past, live] = [await openShop(), await openShop()];
  await meetLeads(past);
  await askForDemos(past);
  const before = await everythingIn(past);
  const predicted = await rehearse(past, LEADS);
  expect(await everythingIn(past)).toEqual(before);
  expect(before.events).toHaveLength(12);
  expect(predicted).toMatchObject({ total: 5, tried: 5, matched: 4, runs: 3, unkept: [] });
  expect(predicted.actions).toEqual([
    { acted: 1, failed: 0 },
    { acted: 3, failed: 0 },
    { acted: 3, failed: 0 },
    { acted: 2, failed: 1 },
  ]);

  await meetLeads(live);
  await live.save("rule", "leads", LEADS);
  await askForDemos(live);
  const { runs } = await listRuns(live.portrait, "leads", { failed: false, offset: 0 });
  const deliveries = await live.portrait.db.prisma.delivery.findMany();
  expect(runs).toHaveLength(predicted.runs);
  expect(predicted.people.map(({ profileId }) => profileId)).toEqual(["ada", "bob"]);
  for (const { profileId, effects, runs: times } of predicted.people) {
    const ofKind = (kind) => effects.filter((effect) => effect.kind === kind);
    const theirs = runs.filter((run) => run.profileId === profileId);
    const changed = ofKind("change").map(({ path, to }) => [path.replace("properties.", ""), to]);
    expect(theirs).toHaveLength(times);
    expect(await live.propertiesOf(profileId)).toEqual({
      ...(await past.propertiesOf(profileId)),
      ...Object.fromEntries(changed),
    });
    expect(await live.segmentsOf(profileId)).toEqual(ofKind("membership").map(({ segmentId }) => segmentId));
    expect(theirs.flatMap(({ failures }) => failures.map(({ message }) => message))).toEqual(
      ofKind("failure").map(({ message }) => message),
    );
    expect(deliveries.filter((sent) => sent.profileId === profileId).map(({ message }) => message.to)).toEqual(
      ofKind("message").flatMap(({ to, times }) => Array(times).fill(to)),
    );
  }
  expect(predicted.people[1].effects).toContainEqual(expect.objectContaining({ kind: "kept", value: "Key accounts" }));

  const activity = await readActivity(live.portrait, "leads", "7d");
  expect([activity.runs, activity.failures]).toEqual([
    [0, 0, 0, 1, 1, 0, 1],
    [0, 0, 0, 0, 1, 0, 0],
  ]);
  expect((await readRuleFigures(live.portrait)).rules).toContainEqual({ ruleId: "leads", runs: 3, failures: 1 });
  expect((await listRuns(live.portrait, "leads", { failed: true, offset: 0 })).runs).toMatchObject([
    { profileId: "bob" },
  ]);
});

test("joins, exits and the starts of sessions are rehearsed, and a scope narrows the events", async () => {
  const shop = await openShop();
  await shop.saveSegment("swiss", profileProperty("properties.country", "equals", "CH"));
  await shop.saveProfile("ada", { country: "CH" });
  await shop.saveProfile("bob", { country: "CH" });
  await shop.saveProfile("bob", { country: "FR" });
  await shop.track("ada", event("view"), event("view", {}, { scope: "blog" }));
  const runsOf = async (when, scope?) =>
    (await rehearse(shop, { metadata: { scope }, condition: when, actions: [count("n")] })).runs;

  expect(await runsOf(condition("segmentEnteredEventCondition", { segmentId: "swiss" }), "blog")).toBe(2);
  expect(await runsOf(condition("segmentLeftEventCondition", { segmentId: "swiss" }))).toBe(1);
  expect(await runsOf(condition("sessionCreatedEventCondition"))).toBe(1);
  expect(await runsOf(eventType("view"))).toBe(2);
  expect(await runsOf(eventType("view"), "blog")).toBe(1);
  expect(await rehearse(shop, { condition: condition("profileUpdatedEventCondition") })).toMatchObject({
    runs: 0,
    unkept: ["profileUpdated"],
  });
});

test("one event, picked or typed, gets a verdict with its reasons", async () => {
  const shop = await openShop();
  await meetLeads(shop);
  await shop.track("cy", event("demo", { seats: 9 }));
  const { events, fields } = await readExamples(shop.portrait, LEADS);
  expect(fields).toEqual({ eventType: "demo", "properties.seats": "" });

  const picked = await tryRule(shop.portrait, { rule: LEADS, event: events[0].event });
  expect(picked).toMatchObject({ verdict: "noMatch", explanation: { children: [{ holds: true }, { holds: false }] } });

  const typed = { fields: { eventType: "demo", "properties.seats": 4 }, profileId: "ada" };
  const verdictOf = async (rule) => (await tryRule(shop.portrait, { rule, ...typed })).verdict;
  expect((await tryRule(shop.portrait, { rule: LEADS, ...typed })).effects).toContainEqual(
    expect.objectContaining({ path: "properties.seats", to: 4 }),
  );
  expect(await verdictOf({ ...LEADS, metadata: { scope: "blog" } })).toBe("otherScope");
  expect(await verdictOf({ condition: profileProperty("properties.company", "exists") })).toBe("neverFires");
  await shop.save("rule", "leads", LEADS);
  await shop.track("ada", event("demo", { seats: 2 }));
  expect(await verdictOf(LEADS)).toBe("heldBack");

  const broken = { ...LEADS, actions: [count("n"), action("webhookAction", { url: "example.com" })] };
  expect((await checkActions(shop.portrait, broken)).problems).toMatchObject([
    { path: ["actions", 1, "parameterValues", "url"] },
  ]);
  await expect(rehearse(shop, broken)).rejects.toThrow("Enter an address");
});

test("a mail is previewed for anyone, and its test reaches only the address given", async () => {
  const receiver = await startMailReceiver();
  onTestFinished(receiver.close);
  const shop = await openShop({ settings: { mail: { smtpUrl: receiver.url, from: "shop@example.com" } } });
  await shop.saveProfile("bob", { firstName: "<Bob>", email: "bob@example.com" });
  await shop.saveProfile("cy", { firstName: "Cy" });
  const mail = { subject: "Hi", template: "Dear\n$profile.properties.firstName$", cc: "sales@example.com" };
  const rule = { actions: [action("sendMailAction", { ...mail, requiredConsent: "shop/news" })] };

  expect(await previewMail(shop.portrait, { rule, index: 0, profileId: "bob" })).toMatchObject({
    from: "shop@example.com",
    to: "bob@example.com",
    html: "Dear<br>\n&#60;Bob&#62;",
  });
  await expect(previewMail(shop.portrait, { rule, index: 0, profileId: "cy" })).rejects.toThrow("no address");
  await expect(sendTest(shop.portrait, { rule, index: 0 })).rejects.toThrow("Enter the address");
  expect(await sendTest(shop.portrait, { rule, index: 0, to: "me@example.com" })).toMatchObject({
    result: "delivered",
  });
  expect(receiver.mails).toMatchObject([{ recipients: ["me@example.com"] }]);
  expect(await shop.portrait.db.prisma.delivery.count()).toBe(0);
});

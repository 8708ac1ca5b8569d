import { expect, test } from "vitest";
import { condition, did, eventType, profileProperty } from "@/lib/conditions/wire";
import { action, count, login, openShop, view } from "@/test/shop";
import { createPersona, listWithSegments, openPersona, updatePersona } from "./editing";
import { playAtPersona } from "./play";

const MERGE = action("mergeProfilesOnPropertyAction", {
  mergeProfilePropertyName: "account",
  mergeProfilePropertyValue: "eventProperty::target.properties.email",
});

test("a copy of a profile has none of its identifiers, and its segments follow its edits", async () => {
  const shop = await openShop();
  const { portrait } = shop;
  await shop.saveSegment("swiss", profileProperty("properties.country", "equals", "CH"));
  await shop.saveRule("merge", eventType("login"), [MERGE]);
  const email = "ada@example.com";
  await shop.saveProfile("ada", { lastName: "Lovelace", email, note: `Write to ${email}`, country: "CH" });
  await shop.track("ada", login(email), view());

  const copy = await createPersona(portrait, { name: "Swiss regular", profileId: "ada" });
  expect(JSON.stringify(copy)).not.toMatch(/\bada\b|lovelace/i);
  expect(copy).toMatchObject({
    persona: {
      itemId: "swiss-regular",
      properties: { firstName: "Swiss regular", country: "CH" },
      segments: ["swiss"],
    },
    sessions: [{ scope: "shop" }],
  });
  expect((await createPersona(portrait, { name: "Swiss regular" })).persona.itemId).toBe("swiss-regular-2");

  const edit = (from, fields) =>
    updatePersona(portrait, "swiss-regular", { ...from, persona: { ...from.persona, ...fields } });
  const moved = await edit(copy, { properties: { country: "FR" } });
  expect(moved.persona.segments).toEqual([]);
  await expect(edit(copy, {})).rejects.toThrow("newer version");
  const byHand = await edit(moved, { segments: ["vip"] });
  expect((await edit(byHand, { properties: { country: "CH" } })).persona.segments).toEqual(["vip"]);
  const { personas } = await listWithSegments(portrait);
  expect(personas.filter(({ segments }) => segments.length > 0)).toMatchObject([
    { itemId: "swiss-regular", segments: ["swiss"] },
  ]);
});

test("events played at a persona are traced, meet no real person, and store nothing", async () => {
  const shop = await openShop();
  const { portrait } = shop;
  const steps = ["login", "purchase"].map((type) => ({ eventCondition: eventType(type) }));
  await shop.saveSegment("buyers", condition("eventSequenceCondition", { steps }));
  await shop.save("scoring", "value", { elements: [{ condition: did("purchase"), value: 10 }] });
  await shop.saveRule("merge", eventType("login"), [MERGE]);
  await shop.saveRule("orders", eventType("purchase"), [count("orders")]);
  await shop.saveRule("tell", condition("segmentEnteredEventCondition", { segmentId: "buyers" }), [
    action("webhookAction", { url: "https://crm.example.com/buyers" }),
  ]);
  await shop.saveProfile("ada", { orders: 40 });
  await shop.track("ada", login("ada@example.com"));
  const made = await createPersona(portrait, { name: "Newcomer" });

  const events = [{ eventType: "login", "target.properties.email": "ada@example.com" }, { eventType: "purchase" }];
  const play = await playAtPersona(portrait, { ...made, events });
  expect(play.start).toEqual({ segments: [], scores: { value: 0 } });
  expect(play.steps[1]).toMatchObject({
    runs: [
      { ruleId: "orders", effects: [{ path: "properties.orders", to: 1 }] },
      { ruleId: "tell", after: "segmentEntered", effects: [{ kind: "message", to: "crm.example.com" }] },
    ],
    moves: [{ segmentId: "buyers", joined: true }],
    scores: [{ planId: "value", from: 0, to: 10 }],
  });
  expect(play.reasons).toMatchObject([{ segmentId: "buyers", explanation: { holds: true } }]);

  const { prisma } = portrait.db;
  expect([await prisma.event.count(), await prisma.profile.count(), await prisma.delivery.count()]).toEqual([1, 1, 0]);
  expect(await openPersona(portrait, "newcomer")).toEqual(made);
});

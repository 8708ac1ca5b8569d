import fc from "fast-check";
import sql from "sql-template-tag";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { evaluate } from "@/lib/conditions/evaluate";
import { fold, foldTable } from "@/lib/conditions/fold";
import { resolveCondition } from "@/lib/conditions/resolve";
import { isHistoryNode, negation, nodesOf } from "@/lib/conditions/tree";
import { BUILT_IN_CONDITION_TYPES } from "@/lib/conditions/types";
import { eventConditions, NOW, profileConditions, samplePeople, sessionConditions } from "@/test/arbitrary-conditions";
import { createTestDatabase } from "@/test/database";
import { storeItems } from "@/test/store-items";
import { readTallies } from "../people/read";
import { installRoutines } from "../routines";
import { profiles as profileCollection, select } from "../search/collections";
import { countItems } from "../search/page";
import { profilesWhere, whereSql } from "./compile";
import { EVENTS, SESSIONS } from "./values";

const seed = Number(process.env.SEED ?? 1);
const runs = (numRuns) => ({ seed, numRuns: numRuns * Number(process.env.EFFORT ?? 1) });

const people = samplePeople(60, seed);
const profiles = people.map(({ profile }) => profile);
const events = people.flatMap((person) => person.events);
const sessions = people.flatMap((person) => person.sessions);

// 10 March 2024 is the day New York's clocks go forward.
const moments = fc.record({
  now: fc.constantFrom(NOW, NOW - 5 * 3_600_000, Date.parse("2023-02-28T12:00:00Z")),
  timeZone: fc.constantFrom("UTC", "America/New_York", "Pacific/Auckland"),
});

const database = await createTestDatabase();
beforeAll(async () => {
  await installRoutines(database.db);
  await storeItems(database.db, { profiles, events, sessions });
});
afterAll(() => database.close());

const resolve = (wire, place) => resolveCondition(wire, place, BUILT_IN_CONDITION_TYPES);
const idsOf = (items) => items.map(({ itemId }) => itemId).sort();
const selectIds = async (statement) => (await database.db.query(statement)).map(({ id }) => id).sort();

function selectProfiles(node, moment, options) {
  const { from, where } = profilesWhere(node, moment, options);
  return selectIds(sql`SELECT p.id FROM ${from} WHERE ${where}`);
}

describe("memory and SQL agree", { timeout: 600_000 }, () => {
  test("on profiles, and a condition and its negation split them exactly", async () => {
    let divided = 0;
    const agree = fc.asyncProperty(profileConditions, moments, fc.boolean(), async (wire, moment, oneByOne) => {
      const node = resolve(wire, "segment");
      const matching = people.filter(({ profile, ...history }) => evaluate(node, { profile, history }, moment));
      const [inside, outside] = await Promise.all([
        selectProfiles(node, moment, { oneByOne }),
        selectProfiles(negation(node), moment, { oneByOne }),
      ]);
      expect(inside).toEqual(idsOf(matching.map(({ profile }) => profile)));
      expect([...inside, ...outside].sort()).toEqual(idsOf(profiles));
      if (inside.length > 0 && outside.length > 0) divided++;
    });
    await fc.assert(agree, runs(800));
    expect(divided).toBeGreaterThan(200);
  });

  test("on how many profiles match by their history alone, when some history has outlived its profile", async () => {
    const orphans = events.map((event) => ({ ...event, itemId: `${event.itemId}-gone`, profileId: "gone" }));
    const own = await createTestDatabase();
    onTestFinished(() => own.close());
    await installRoutines(own.db);
    await storeItems(own.db, { profiles, events: [...events, ...orphans], sessions });
    let byHistory = 0;
    const agree = fc.asyncProperty(profileConditions, moments, async (wire, moment) => {
      for (const node of nodesOf(resolve(wire, "segment")).filter(isHistoryNode)) {
        const selection = select(profileCollection, { node, moment });
        const matching = people.filter(({ profile, ...history }) => evaluate(node, { profile, history }, moment));
        expect(await countItems(own.db, selection)).toBe(matching.length);
        if (selection.profileIds && matching.length > 0) byHistory++;
      }
    });
    await fc.assert(agree, runs(150));
    expect(byHistory).toBeGreaterThan(10);
  });

  test.each([
    ["event", eventConditions, events, EVENTS, sql`SELECT e.id FROM events e`],
    ["session", sessionConditions, sessions, SESSIONS, sql`SELECT s.id FROM sessions s`],
  ])("on %ss", async (item, conditions, items, source, everything) => {
    const agree = fc.asyncProperty(conditions, moments, async (wire, moment) => {
      const node = resolve(wire, `search:${item}`);
      const matching = items.filter((each) => evaluate(node, { [item]: each }, moment));
      expect(await selectIds(sql`${everything} WHERE ${whereSql(node, source, moment)}`)).toEqual(idsOf(matching));
    });
    await fc.assert(agree, runs(150));
  });

  test("when the database tallies what is stored and memory adds new events", async () => {
    const agree = fc.asyncProperty(profileConditions, moments, async (wire, moment) => {
      const node = resolve(wire, "segment");
      const nodes = nodesOf(node).filter(isHistoryNode);
      const profileIds = idsOf(profiles);
      const stored = await readTallies(
        database.db,
        nodes.map((each) => ({ node: each, profileIds })),
        moment,
      );
      for (const [index, { profile, events, sessions }] of people.entries()) {
        const fresh = people.at(index - 1).events;
        const tallies = new Map(nodes.map((each, at) => [each, stored[at].get(profile.itemId)]));
        expect(evaluate(node, { profile, history: { events: fresh, tallies } }, moment)).toBe(
          evaluate(node, { profile, history: { events: [...events, ...fresh], sessions } }, moment),
        );
      }
    });
    await fc.assert(agree, runs(200));
  });

  test("on the folding of every character", async () => {
    const text = `${[...foldTable().keys()].join(" ")} e\u0301\u0323 и\u0306 日本`;
    const [{ folded }] = await database.db.query(sql`SELECT portrait_fold(${text}) AS folded`);
    expect(folded).toBe(fold(text));
  });
});

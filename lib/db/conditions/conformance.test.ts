import sql from "sql-template-tag";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import vectors from "@/conformance/conditions.json";
import { evaluate } from "@/lib/conditions/evaluate";
import { resolveCondition } from "@/lib/conditions/resolve";
import { BUILT_IN_CONDITION_TYPES } from "@/lib/conditions/types";
import { createTestDatabase } from "@/test/database";
import { storeItems } from "@/test/store-items";
import { installRoutines } from "../routines";
import { profilesWhere, whereSql } from "./compile";
import { EVENTS, SESSIONS } from "./values";

const moment = { now: Date.parse(vectors.now), timeZone: "UTC" };
const ofType = (type) => Object.values(vectors.items).filter(({ itemType }) => itemType === type);

const database = await createTestDatabase();
beforeAll(async () => {
  await installRoutines(database.db);
  await storeItems(database.db, { profiles: ofType("profile"), sessions: ofType("session"), events: ofType("event") });
});
afterAll(() => database.close());

function select(itemType, node) {
  if (itemType === "event") return sql`SELECT e.id FROM events e WHERE ${whereSql(node, EVENTS, moment)}`;
  if (itemType === "session") return sql`SELECT s.id FROM sessions s WHERE ${whereSql(node, SESSIONS, moment)}`;
  const { from, where } = profilesWhere(node, moment);
  return sql`SELECT p.id FROM ${from} WHERE ${where}`;
}

describe.each(vectors.cases.map((vector) => [vector.name, vector]))("%s", (_name, vector) => {
  const item = vectors.items[vector.item];
  const resolve = (place) => resolveCondition(vector.condition, place, BUILT_IN_CONDITION_TYPES);

  test("in memory", () => {
    const place = { profile: "segment", session: "sessionFilter", event: "eventFilter" }[item.itemType];
    expect(evaluate(resolve(place), { [item.itemType]: item }, moment)).toBe(vector.expect);
  });

  test("in SQL", async () => {
    const rows = await database.db.query(select(item.itemType, resolve(`search:${item.itemType}`)));
    expect(rows.some(({ id }) => id === item.itemId)).toBe(vector.expect);
  });
});

import { expect, test } from "vitest";
import { profileProperty } from "@/lib/conditions/wire";
import { countProfiles } from "@/lib/db/segments/figures";
import { openShop } from "@/test/shop";
import { totals } from "./totals";

const countPeople = async (db) => ({ people: await countProfiles(db) });

test("a small store is counted on the spot", async () => {
  const shop = await openShop();
  const ask = () => totals(shop.portrait, { key: ["people"], count: countPeople });
  await ask();
  await shop.saveProfile("ada", {});
  expect(await ask()).toEqual({ people: 1 });
});

test("a large store answers with its last count, and counts again when that is old or a definition changes", async () => {
  const shop = await openShop();
  const ask = () => totals(shop.portrait, { key: ["people"], count: countPeople }, 0);
  const at = shop.portrait.clock.now();
  expect(await ask()).toEqual({ people: 0 });

  await shop.saveProfile("ada", {});
  expect(await ask()).toEqual({ people: 0, counted: { at, isRecounting: false } });

  await shop.advanceClock({ hours: 1 });
  expect(await ask()).toEqual({ people: 0, counted: { at, isRecounting: true } });
  await expect.poll(ask).toMatchObject({ people: 1, counted: { isRecounting: false } });

  await shop.saveProfile("ben", {});
  await shop.saveSegment("named", profileProperty("properties.firstName", "exists"));
  await expect.poll(ask).toMatchObject({ people: 2, counted: { isRecounting: false } });
});

test("a count that fails in the background is reported beside the last one", async () => {
  const shop = await openShop();
  await totals(shop.portrait, { key: ["people"], count: countPeople }, 0);
  await shop.advanceClock({ hours: 1 });
  const ask = () => totals(shop.portrait, { key: ["people"], count: () => Promise.reject(new Error("No disk")) }, 0);
  await expect.poll(ask).toMatchObject({ people: 0, counted: { isRecounting: false, error: "No disk" } });
});

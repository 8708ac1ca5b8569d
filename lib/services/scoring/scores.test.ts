import fc from "fast-check";
import { expect, test } from "vitest";
import { all, condition, did, profileProperty } from "@/lib/conditions/wire";
import { event, openShop } from "@/test/shop";
import { histogramOf } from "./histogram";
import { previewScores, rankPeople, summarisePlans } from "./scores";

const isAdult = profileProperty("properties.age", "greaterThanOrEqualTo", 18);
const scoresOf = (people) => people.map(({ itemId, score }) => `${itemId} ${score}`);

test("a preview shows the scores that saving then gives, beside the saved ones", async () => {
  const shop = await openShop();
  const { portrait } = shop;
  await shop.saveProfile("ada", { age: 36 });
  await shop.saveProfile("bob", { age: 51 });
  await shop.saveProfile("cy", { age: 17 }, { systemProperties: { scoreModifiers: { keen: 3 } } });
  await shop.saveProfile("dee");
  await shop.track("ada", event("purchase"), event("purchase"));
  await shop.save("scoring", "keen", { elements: [{ condition: isAdult, value: 10 }] });

  const elements = [
    { condition: isAdult, value: -5 },
    { condition: did("purchase"), value: 30 },
  ];
  const unfinished = { condition: all(condition("profilePropertyCondition")), value: 1000 };
  const preview = await previewScores(portrait, { planId: "keen", elements: [...elements, unfinished] });
  expect(preview).toMatchObject({ people: 4, withPoints: 3, average: 5.75, rises: 1, falls: 1 });
  expect(preview.histogram.map(({ from, draft, saved }) => `${from}: ${draft} ${saved}`)).toEqual([
    "-5: 1 0",
    "0: 1 1",
    "3: 1 1",
    "10: 0 2",
    "25: 1 0",
  ]);
  expect(scoresOf(preview.top)).toEqual(["ada 25", "cy 3", "bob -5"]);

  await shop.save("scoring", "keen", { elements });
  const ranking = await rankPeople(portrait, "keen", { offset: 1, limit: 5 });
  expect([ranking.total, ...scoresOf(ranking.people)]).toEqual([3, "cy 3", "bob -5"]);
  expect((await summarisePlans(portrait, ["keen", "gone"])).plans).toEqual([
    { id: "keen", withPoints: 3, average: 5.75, highest: 25 },
    { id: "gone", withPoints: 0, average: null, highest: null },
  ]);
});

test("a histogram has few bins, and everyone is in the one that holds their score", () => {
  const score = fc.oneof(fc.integer({ min: -30, max: 30 }), fc.integer({ min: -2e8, max: 2e8 }));
  const pair = fc.record({ draft: score, saved: fc.option(score), people: fc.integer({ min: 1, max: 9 }) });
  fc.assert(
    fc.property(fc.array(pair, { maxLength: 30, size: "max" }), (pairs) => {
      const bins = histogramOf(pairs);
      expect(bins.length).toBeLessThanOrEqual(12);
      for (const side of ["draft", "saved"]) {
        const between = (from, to) =>
          pairs.reduce((sum, { people, [side]: at }) => sum + (at !== null && at >= from && at <= to ? people : 0), 0);
        expect(bins.map((bin) => bin[side])).toEqual(bins.map(({ from, to }) => between(from, to)));
        expect(bins.reduce((sum, bin) => sum + bin[side], 0)).toBe(between(-Infinity, Infinity));
      }
    }),
    { seed: 1 },
  );
});

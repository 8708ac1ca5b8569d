import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "@/lib/conditions/evaluate";
import { resolveCondition } from "@/lib/conditions/resolve";
import { conditionTypesWith } from "@/lib/conditions/types";
import { all, any, eventProperty, eventType, not } from "@/lib/conditions/wire";
import { EventSieve } from "./event-sieve";

const MOMENT = { now: 0, timeZone: "UTC" };
const sieveOf = (conditions) =>
  new EventSieve(
    conditions.map((condition) => resolveCondition(condition, "eventFilter", conditionTypesWith([]))),
    (node) => node,
  );

test("a view passes over the conditions about other pages", () => {
  const onPage = (page) => all(eventType("view"), eventProperty("properties.page", "equals", page));
  const sieve = sieveOf([onPage("Café"), onPage("shop"), eventType("view"), onPage("cafe")]);
  const passed = sieve.for({ eventType: "view", properties: { page: "CAFE" } });
  expect(passed.map((node) => sieve.all.indexOf(node))).toEqual([0, 2, 3]);
});

test("no condition that holds is ever passed over, and the order stays", () => {
  const text = fc.constantFrom("a", "Á", "b", "1", "true", "yes");
  const leaf = fc
    .tuple(
      fc.constantFrom("properties.x", "properties.y"),
      fc.constantFrom("equals", "notEquals", "in", "all"),
      text,
      text,
    )
    .map(([path, operator, a, b]) => eventProperty(path, operator, ["in", "all"].includes(operator) ? [a, b] : a));
  const group = fc.tuple(fc.constantFrom(all, any), leaf, leaf).map(([join, a, b]) => join(a, b));
  const value = fc.oneof(text, fc.constantFrom(1, true, null), fc.array(text));
  fc.assert(
    fc.property(fc.array(fc.oneof(leaf, group, group.map(not))), value, value, (conditions, x, y) => {
      const [sieve, event] = [sieveOf(conditions), { eventType: "view", properties: { x, y } }];
      const holds = (node) => evaluate(node, { event }, MOMENT);
      expect(sieve.for(event).filter(holds)).toEqual(sieve.all.filter(holds));
    }),
    { seed: 1, numRuns: 300 },
  );
});

import { expect, test } from "vitest";
import { all, condition, did, eventType, profileProperty } from "@/lib/conditions/wire";
import { action, count, openShop, set } from "@/test/shop";
import { readMap } from "./graph";

test("the map follows events through rules and properties to segments, and flags only real loops", async () => {
  const shop = await openShop();
  const regular = profileProperty("properties.orders", "greaterThan", 2);
  await shop.saveRule("orders", all(eventType("purchase"), profileProperty("properties.orders", "lessThan", 9)), [
    count("orders"),
  ]);
  await shop.saveSegment("regulars", regular);
  await shop.save("scoring", "value", { elements: [{ condition: did("purchase"), value: 1 }] });
  await shop.save("campaign", "sale", { entryCondition: eventType("view") });
  await shop.save("goal", "buy", { targetEvent: eventType("purchase"), campaignId: "sale" });
  const joined = condition("segmentEnteredEventCondition", { segmentId: "regulars" });
  await shop.saveRule("greet", joined, [action("addToListsAction", { listIdentifiers: ["gone"] })]);

  const { nodes, edges, loops } = await readMap(shop.portrait);
  expect(edges.map(({ from, relation, to }) => `${from} ${relation} ${to}`).sort()).toEqual([
    "campaign:sale informs goal:buy",
    "eventType:purchase decides scoring:value",
    "eventType:purchase triggers goal:buy",
    "eventType:purchase triggers rule:orders",
    "eventType:view triggers campaign:sale",
    "property:properties.orders decides segment:regulars",
    "property:properties.orders informs rule:orders",
    "rule:greet changes userList:gone",
    "rule:orders changes property:properties.orders",
    "segment:regulars triggers rule:greet",
  ]);
  expect(nodes.filter(({ state }) => state)).toMatchObject([{ key: "userList:gone", state: "missing" }]);
  expect(loops).toEqual([]);

  const reset = [set("properties.orders", 0)];
  await shop.saveRule("reset", joined, reset);
  expect((await readMap(shop.portrait)).loops.map((loop) => loop.sort())).toEqual([
    ["property:properties.orders", "rule:reset", "segment:regulars"],
  ]);
  await shop.saveRule("reset", joined, reset, { metadata: { enabled: false } });
  expect((await readMap(shop.portrait)).loops).toEqual([]);
});

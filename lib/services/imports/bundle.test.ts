import { expect, onTestFinished, test } from "vitest";
import { condition, eventType, profileProperty } from "@/lib/conditions/wire";
import { openImporter } from "@/test/imports/importer";
import { set } from "@/test/shop";

async function open() {
  const store = await openImporter();
  onTestFinished(store.close);
  return store;
}

const olderThan = (age) => profileProperty("properties.age", "greaterThan", age);

test("a bundle moves definitions to another Portrait, after a preview that changes nothing", async () => {
  const [staging, live] = await Promise.all([open(), open()]);
  await staging.saveSegment("seniors", olderThan(60));
  await staging.saveSegment(
    "also-seniors",
    condition("profileSegmentCondition", { segments: ["seniors"], matchType: "in" }),
  );
  await staging.saveRule("mark", eventType("view"), [set("properties.seen", "yes")]);
  await staging.save("goal", "sign-up", { targetEvent: eventType("form") });
  for (const store of [staging, live]) await store.save("userList", "fair");
  await live.saveSegment("seniors", olderThan(70));
  await live.save("userList", "only-live");
  await live.saveProfile("ann", { age: 65 });

  const bundle = await staging.call("GET", "/api/exports/definitions");
  const preview = await live.call("POST", "/api/imports/definitions/preview", bundle);
  expect(preview).toMatchObject({
    unchanged: 1,
    rebuilt: expect.arrayContaining(["seniors", "also-seniors"]),
    changes: [
      { id: "sign-up", change: "new" },
      { id: "mark", change: "new" },
      { id: "also-seniors", change: "new" },
      {
        id: "seniors",
        change: "changed",
        before: { condition: olderThan(70) },
        after: { condition: olderThan(60) },
      },
    ],
  });
  expect(await live.segmentsOf("ann")).toEqual([]);

  await live.call("POST", "/api/imports/definitions", bundle);
  expect(await live.segmentsOf("ann")).toEqual(["also-seniors", "seniors"]);
  const { definitions } = await live.call("GET", "/api/exports/definitions");
  expect(definitions.filter(({ itemId }) => itemId !== "only-live")).toEqual(bundle.definitions);
  expect(await live.call("POST", "/api/imports/definitions", bundle)).toMatchObject({ changes: [], unchanged: 5 });
});

test("one faulty definition is named in the preview, and stops all of the bundle", async () => {
  const store = await open();
  const definitions = [
    { itemType: "userList", itemId: "fair" },
    { itemType: "segment", itemId: "broken", condition: condition("noSuchCondition") },
  ];
  const bundle = { format: "portrait-definitions/1", definitions };
  const { changes } = await store.call("POST", "/api/imports/definitions/preview", bundle);
  expect(changes.map(({ problem }) => problem)).toEqual([undefined, expect.stringContaining("noSuchCondition")]);
  await expect(store.call("POST", "/api/imports/definitions", bundle)).rejects.toThrow(/400.*broken/);
  await expect(store.call("POST", "/api/imports/definitions", { definitions })).rejects.toThrow(/400.*not a bundle/);
  expect((await store.call("GET", "/api/exports/definitions")).definitions).toEqual([]);
});

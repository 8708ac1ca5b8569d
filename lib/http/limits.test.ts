import { afterAll, expect, test } from "vitest";
import { MAX_PROFILE_SIZE, MAX_PROPERTY_NAMES } from "@/lib/model/size";
import { mergePeople } from "@/lib/services/profiles/merge";
import { workbook } from "@/test/imports/files";
import { openImporter } from "@/test/imports/importer";
import { action, event } from "@/test/shop";

const shop = await openImporter();
afterAll(shop.close);

const named = (count, prefix = "p") => Object.fromEntries(Array.from({ length: count }, (_, n) => [prefix + n, n]));
const nested = (depth, wrap, inner) => (depth === 0 ? inner : wrap(nested(depth - 1, wrap, inner)));
const everyone = { type: "matchAllCondition", parameterValues: {} };
const not = (subCondition) => ({ type: "notCondition", parameterValues: { subCondition } });
const anyOf = (subConditions) => ({ type: "booleanCondition", parameterValues: { operator: "or", subConditions } });
const visit = (events) => ({ sessionId: "visit", events });

test.each([
  ["a visitor's body", "/eventcollector", visit([event("a", { text: "x".repeat(200_000) })]), "200,000 bytes"],
  ["any other body", "/cxs/profiles", { properties: { text: "x".repeat(10_000_000) } }, "10,000,000 bytes"],
  ["a body before signing in", "/api/sign-in", { username: "x".repeat(10_000), password: "" }, "10,000 bytes"],
  ["events", "/eventcollector", visit(Array(501).fill(event("a"))), "At most 500 events"],
  [
    "nesting",
    "/eventcollector",
    visit([
      event(
        "a",
        nested(100, (a) => ({ a }), 1),
      ),
    ]),
    "100 levels",
  ],
  ["a condition's depth", "/cxs/profiles/search", { condition: nested(31, not, everyone) }, "30"],
  ["a condition's parts", "/cxs/profiles/search", { condition: anyOf(Array(1001).fill(everyone)) }, /1,?000/],
  ["a profile's size", "/cxs/profiles", { properties: { text: "x".repeat(MAX_PROFILE_SIZE) } }, "at most 1 MB"],
  ["property names", "/cxs/profiles", { properties: named(MAX_PROPERTY_NAMES + 1) }, "at most 2,000 properties"],
])("past the limit on %s, the refusal names it and nothing is stored", async (_what, path, body, message) => {
  const response = await shop.post(path, body, shop.adminHeaders);
  expect([response.status, await shop.count()]).toEqual([400, 0]);
  expect(await response.text()).toMatch(message);
});

test("a rule cannot fill a profile past its limits, and the event is kept", async () => {
  const onForm = { type: "eventTypeCondition", parameterValues: { eventTypeId: "form" } };
  await shop.saveRule("copy", onForm, [action("copyPropertiesAction")]);
  await shop.saveProfile("wide", named(MAX_PROPERTY_NAMES - 20));
  await shop.saveProfile("long", { text: "x".repeat(MAX_PROFILE_SIZE - 5000) });
  await shop.track("wide", event("form", named(30, "new")));
  await shop.track("long", event("form", { city: "Lyon", essay: "x".repeat(5000) }));

  expect(Object.keys(await shop.propertiesOf("wide"))).toHaveLength(MAX_PROPERTY_NAMES);
  const { city, essay } = await shop.propertiesOf("long");
  expect([city, essay, (await shop.eventsOf("long")).length]).toEqual(["Lyon", undefined, 1]);
  const runs = JSON.stringify(await shop.call("GET", "/api/rules/copy/runs"));
  for (const limit of ["1 MB", "2,000 properties"]) expect(runs).toContain(`A profile holds at most ${limit}`);
});

test("an import rejects the rows that would not fit, and a merge loses nothing", async () => {
  await shop.saveProfile("full", named(MAX_PROPERTY_NAMES));
  const report = await shop.importFile("id,town\nfull,Lyon\nroomy,Bern\n", { kind: "profiles", idColumn: "id" });
  expect(report).toMatchObject({
    imported: 1,
    rejected: 1,
    errors: [{ line: 2, message: expect.stringContaining("2,000") }],
  });

  await mergePeople(shop.portrait, "full", "roomy", "admin");
  expect(Object.keys(await shop.propertiesOf("full"))).toHaveLength(MAX_PROPERTY_NAMES + 1);
  expect((await shop.saveProfile("full", { p0: "changed" })).properties.p0).toBe("changed");
  await expect(shop.saveProfile("full", { another: 1 })).rejects.toThrow("2,000 properties");
});

test("a small workbook that unpacks to a great deal is refused unread, and so is one that hides its size", async () => {
  const declaring = (bytes) => {
    const file = Buffer.from(workbook({ People: [["name"], ["Ada"]] }));
    // In the archive's directory, the unpacked size stands 22 bytes before the part's name.
    file.writeUInt32LE(bytes, file.lastIndexOf("xl/sheet0.xml") - 22);
    return shop.importFile(file, { kind: "profiles" });
  };
  expect(await declaring(1e9)).toMatchObject({ code: 400, errorMessage: expect.stringContaining("once unpacked") });
  expect(await declaring(10)).toMatchObject({ code: 400, errorMessage: expect.stringContaining("damaged") });
});

import fc from "fast-check";
import { afterAll, beforeEach, expect, test } from "vitest";
import { profileProperty } from "@/lib/conditions/wire";
import { readFile } from "@/test/imports/files";
import { openImporter } from "@/test/imports/importer";
import { writeValue } from "../imports/values/written";
import { csvLines } from "./csv";

const store = await openImporter();
afterAll(store.close);
beforeEach(store.clear);

const exported = async (kind, request = {}) =>
  (await store.send("POST", `/api/exports/${kind}`, JSON.stringify(request))).text();
const jsonLines = (items) => items.map((item) => JSON.stringify(item)).join("\n");

const AWKWARD = [
  ...[
    "=HYPERLINK(1)",
    "+33 6",
    "-2+3",
    "@home",
    "\tx",
    "'quoted",
    '"Bob"',
    "[x]",
    "{",
    " padded ",
    "",
    "a\r\nb",
    "a\nb",
  ],
  ...[
    "02134",
    "12",
    "1.234",
    "1,5",
    "$5",
    "yes",
    "true",
    "NO",
    "n/a",
    "01/02/2024",
    "2024-01-15",
    "2024-01-15 10:00",
    "é",
    "e\u0301",
  ],
  ...[0, -5, 1.234, 1e21, 45_306, true, false, [], ["a, b", "c"], [1, 2], { city: "Nice" }],
];

const PEOPLE = [
  {
    itemId: "007",
    properties: {
      firstName: "=cmd",
      zipCode: "02134",
      phoneNumber: "+3361",
      first_name: "x",
      "a.b c": 1,
      segments: "own",
      tags: "a, b",
    },
    systemProperties: { lists: ["fair"], goals: { signUp: "2024-01-01" } },
    consents: {
      "shop/news": { scope: "shop", typeIdentifier: "news", status: "DENIED", statusDate: "2026-06-15T12:00:00Z" },
    },
  },
  ...AWKWARD.map((value, index) => ({ itemId: `p${index}`, properties: { value, [`only${index}`]: value } })),
];

test.each(["csv", "jsonl"])("profiles exported as %s import back unchanged", async (format) => {
  await store.importFile(jsonLines(PEOPLE));
  const file = await exported("profiles", { format });
  await store.clear();
  expect(await store.importFile(file)).toMatchObject({ imported: PEOPLE.length, rejected: 0 });
  for (const { itemId, properties, systemProperties = {}, consents = {} } of PEOPLE) {
    const back = await store.profile(itemId);
    expect([back.properties, back.systemProperties, back.consents]).toEqual([
      properties,
      { ...systemProperties, lastUpdated: "2026-06-15T12:00:00Z" },
      consents,
    ]);
  }
});

test.each(["csv", "jsonl"])("events exported as %s import back unchanged, and only once", async (format) => {
  const events = [
    {
      itemId: "1",
      profileId: "007",
      eventType: "view",
      timeStamp: "2024-01-01T10:00:00.123Z",
      sessionId: "12",
      scope: "shop",
      target: { itemId: "home" },
      properties: { quantity: 2, price: 3 },
    },
    {
      itemId: "e2",
      profileId: "007",
      eventType: "call",
      timeStamp: "2024-01-02T10:00:00.000Z",
      properties: { scope: "own" },
    },
  ].map((event) => ({ ...event, itemType: "event" }));
  await store.importFile(jsonLines(events), { kind: "events" });
  const file = await exported("events", { format });
  await store.clear();
  await store.importFile(file, { kind: "events" });
  await store.importFile(file, { kind: "events" });
  expect(
    (await exported("events", { format: "jsonl" }))
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual(events);
});

test("any column of values is read back as it was written, and no text is left for a spreadsheet to run", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."01.,-+=@'\"[{ \n\tex$/"), maxLength: 6 });
  const value = fc.oneof(
    fc.constantFrom(...AWKWARD),
    text,
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
  );
  const property = fc.asyncProperty(
    fc.array(value, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(",", ";"),
    async (values, separator) => {
      const { records } = await readFile(
        csvLines([["itemId", "value"], ...values.map((one) => ["p", writeValue(one)])], separator),
      );
      expect(records.map((record) => record.value)).toEqual(values);
      for (const one of values) if (typeof one === "string") expect(writeValue(one)).not.toMatch(/^[=+\-@\t\r]/);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("an export holds the chosen people and columns", async () => {
  await store.save("segment", "parents", { condition: profileProperty("properties.kids", "greaterThan", 0) });
  await store.importFile("id,city,kids\nann,Nice,2\nbob,Nice,0\ncy,Rome,1\n");
  const condition = profileProperty("properties.city", "equals", "Nice");
  expect(await exported("profiles", { segment: "parents", condition, columns: ["kids"] })).toBe(
    "itemId,kids\r\nann,2\r\n",
  );

  const response = await store.send("GET", "/api/exports/profiles?ids=cy&columns=properties.city&format=jsonl");
  expect(response.headers.get("content-disposition")).toBe('attachment; filename="profiles-2026-06-15.jsonl"');
  expect(await response.json()).toEqual({ itemId: "cy", properties: { city: "Rome" } });
  expect(await store.call("POST", "/api/exports/columns", { kind: "profiles", condition })).toMatchObject({ total: 2 });
});

test.each([
  [{ segment: "nope" }, 404],
  [{ condition: { type: "nope" } }, 400],
  [{ columns: ["__proto__"] }, 400],
])("%j is an error, not an empty file", async (request, status) => {
  expect((await store.send("POST", "/api/exports/profiles", JSON.stringify(request))).status).toBe(status);
});

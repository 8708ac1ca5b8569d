import { afterAll, beforeEach, expect, test } from "vitest";
import { did } from "@/lib/conditions/wire";
import { openImporter } from "@/test/imports/importer";
import { setTimeZone } from "../definitions/workspace";

const store = await openImporter();
afterAll(store.close);
beforeEach(store.clear);

const storedEvents = () => store.portrait.db.prisma.event.findMany({ orderBy: { timeStamp: "asc" } });

const ORDERS = `Invoice,Quantity,InvoiceDate,UnitPrice,CustomerID
A1,3,2026-06-14 08:26:00,1.10,17.0
A1,3,2026-06-14 08:26:00,1.10,17.0
A2,-1,2011-01-02 10:00:00,0.07,18.0
A3,1,2011-01-03 10:00:00,5,
A4,1,yesterday,5,18.0
`;

test("history keeps its times and its repeated rows, multiplies exactly, and moves people into segments", async () => {
  await store.save("segment", "recent-buyers", { condition: did("purchase", { numberOfDays: 7 }) });
  expect(await store.importFile(ORDERS, { kind: "events" })).toMatchObject({
    imported: 3,
    created: 2,
    errors: [
      { line: 5, message: "CustomerID: empty, so the row belongs to nobody" },
      { line: 6, message: expect.stringContaining('InvoiceDate: "yesterday" is not a date') },
    ],
    products: [{ property: "properties.amount", factors: ["Quantity", "UnitPrice"] }],
  });
  const sale = { profileId: "17", eventType: "purchase", timeStamp: new Date("2026-06-14T08:26:00Z") };
  const properties = { invoice: "A1", quantity: 3, unitPrice: 1.1, amount: 3.3 };
  expect(await storedEvents()).toMatchObject([
    { profileId: "18", properties: { amount: -0.07 } },
    { ...sale, properties },
    sale,
  ]);
  expect((await store.profile("17")).segments).toEqual(["recent-buyers"]);
  expect((await store.profile("18")).segments).toEqual([]);
});

test("the same history imported again adds nothing", async () => {
  await store.importFile(ORDERS, { kind: "events" });
  expect(await store.importFile(ORDERS, { kind: "events" })).toMatchObject({ imported: 3, unchanged: 3 });
  expect(await storedEvents()).toHaveLength(3);
});

test("events find their person by email, raise that person's version, and take their type from a column", async () => {
  await store.importFile("id,email\nann,ann@example.com\n", { idColumn: "id" });
  const file = "email,event,ts,a,b\nANN@example.com,call,1705399200,2,4\nbob@example.com,,1705399201,,\n";
  await store.importFile(file, { kind: "events", product: "area:a*b" });
  const [call, other] = await storedEvents();
  expect(call).toMatchObject({
    profileId: "ann",
    eventType: "call",
    timeStamp: new Date("2024-01-16T10:00:00Z"),
    properties: { area: 8 },
  });
  expect(other.eventType).toBe("imported");
  expect((await store.profile(other.profileId)).properties).toEqual({ email: "bob@example.com" });
  expect((await store.profile("ann")).version).toBe(2);
});

test("a time without a zone is read in the workspace's", async () => {
  await setTimeZone(store.portrait, "Europe/Zurich");
  const file = "who,when\nann,2024-07-01 12:00\nann,2024-07-02\nann,2024-07-03T12:00:00Z\n";
  await store.importFile(file, { kind: "events", idColumn: "who", timeColumn: "when", eventType: "visit" });
  await setTimeZone(store.portrait, "UTC");
  expect((await storedEvents()).map(({ timeStamp }) => timeStamp.toISOString().slice(0, 16))).toEqual([
    "2024-07-01T10:00",
    "2024-07-01T22:00",
    "2024-07-03T12:00",
  ]);
});

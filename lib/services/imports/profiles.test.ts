import { afterAll, beforeEach, expect, test } from "vitest";
import { profileProperty } from "@/lib/conditions/wire";
import { openImporter } from "@/test/imports/importer";

const store = await openImporter();
afterAll(store.close);
beforeEach(store.clear);

const propertiesOf = async (id) => (await store.profile(id))?.properties;

test("the answer counts rows, explains the rejected ones and says where each column went", async () => {
  const file = "Customer;First Name;Age;Spent;Tags\nc1;Zoé;31;12,5;a, b\n;Bob;40;1;\nc3;Cy;old;2;\nc4;Di;52;3;b\n";
  expect(await store.importFile(file, { idColumn: "Customer" })).toMatchObject({
    code: 200,
    status: "done",
    imported: 2,
    rejected: 2,
    created: 2,
    errors: [
      { line: 3, message: "Customer: empty, so the row belongs to nobody" },
      { line: 4, message: 'Age: "old" is not a whole number' },
    ],
    columns: [
      { header: "Customer", property: "itemId", type: "string" },
      { header: "First Name", property: "properties.firstName", type: "string" },
      { header: "Age", property: "properties.age", type: "integer" },
      { header: "Spent", property: "properties.spent", type: "double" },
      { header: "Tags", property: "properties.tags", type: "string", multivalued: true },
    ],
  });
  expect(await propertiesOf("c1")).toEqual({ firstName: "Zoé", age: 31, spent: 12.5, tags: ["a", "b"] });
  expect((await store.call("GET", "/api/imports/choices")).properties).toContainEqual({ id: "spent", name: "Spent" });
});

test("rejected rows are downloaded with their line and reason, and with formulas neutralised", async () => {
  const { id } = await store.importFile("id,note\n,=1+1\nc2,fine\nc3,one,more\n");
  expect((await (await store.send("GET", `/api/imports/${id}/rejected`)).text()).split("\r\n")).toEqual([
    "id,note,Line,Reason",
    `,'=1+1,2,"id: empty, so the row belongs to nobody"`,
    'c3,one,4,"The row has 3 values, but there are only 2 columns",more',
    "",
  ]);
});

test("people are matched by email in any case, and an empty cell erases nothing", async () => {
  await store.importFile("id,email,city,kids\nann,Ann@example.com,Nice,2\n", { idColumn: "id" });
  const file =
    "E-mail,City,Kids\nANN@example.com,Lyon,\nbob@example.com,Bern,1\nBob@example.com,Bonn,\n,Rome,\nnobody,Oslo,\n";
  expect(await store.importFile(file)).toMatchObject({ created: 2, updated: 2, rejected: 1 });
  expect(await store.profile("ann")).toMatchObject({ version: 2, properties: { city: "Lyon", kids: 2 } });
  expect(await store.count(profileProperty("properties.city", "in", ["Bonn", "Bern"]))).toBe(1);
});

test("an id that is new to a person found by email becomes their alias", async () => {
  await store.importFile("id,email\ncookie-1,ann@example.com\n", { idColumn: "id" });
  await store.importFile("Customer ID,Email,City\n77,ann@example.com,Nice\n");
  expect(await store.importFile("Customer ID,Kids\n77,3\n")).toMatchObject({ created: 0, updated: 1 });
  expect(await store.profile("77")).toMatchObject({ itemId: "cookie-1", properties: { city: "Nice", kids: 3 } });
});

test("any property can match, and gaps alone can be filled", async () => {
  await store.importFile("id,card,city\nann,4001,Nice\n");
  const report = await store.importFile("Loyalty,city,kids\n4001,Lyon,2\n", {
    matchColumn: "Loyalty",
    map: "Loyalty:card",
    overwrite: "false",
  });
  expect(report).toMatchObject({ created: 0, updated: 1 });
  expect(await propertiesOf("ann")).toEqual({ card: 4001, city: "Nice", kids: 2 });
});

test("what an earlier file declared costs a later one neither its leading zeros nor its decimal commas", async () => {
  await store.importFile("id;branch;size\nann;12;XL\n");
  await store.importFile("id;branch;size\nbob;007;1,5\n");
  expect(await propertiesOf("bob")).toEqual({ branch: "007", size: 1.5 });
});

test("a file imported twice doubles nobody, though its rows have no id and repeat", async () => {
  const file = "job,kids\nchef,1\nchef,1\n";
  expect(await store.importFile(file)).toMatchObject({ created: 2 });
  expect(await store.importFile(file)).toMatchObject({ imported: 2, created: 0, unchanged: 2 });
  expect(await store.count()).toBe(2);
});

test("a column becomes a consent, and never revives one that was denied, withdrawn or has expired", async () => {
  const consent = { consent: "News:shop/newsletter" };
  const expired = { scope: "shop", typeIdentifier: "newsletter", status: "GRANTED", revokeDate: "2020-01-01" };
  await store.importFile(JSON.stringify({ itemId: "di", properties: {}, consents: { "shop/newsletter": expired } }));
  await store.importFile("id,News\nann,yes\nbob,no\ncy,yes\n", consent);
  await store.importFile("id,News\ncy,revoked\n", consent);

  const report = await store.importFile("id,News\nann,yes\nbob,yes\ncy,yes\ndi,yes\ned,yes\nflo,perhaps\n", consent);
  expect(report).toMatchObject({ consentsNotRevived: 3, created: 1, updated: 0, rejected: 1 });
  expect(await store.count(profileProperty(report.columns[1].property, "equals", "GRANTED"))).toBe(2);
  const history = await store.portrait.db.prisma.consentChange.findMany({
    where: { profileId: "cy" },
    orderBy: { id: "asc" },
  });
  expect(history.map(({ consent }) => consent.status)).toEqual(["GRANTED", "REVOKED"]);
});

test("segments follow the rows, a list gains them, and no rule runs", async () => {
  await store.save("userList", "fair");
  await store.save("segment", "in-nice", { condition: profileProperty("properties.city", "equals", "Nice") });
  await store.importFile("id,city\nann,Nice\nbob,Bern\n", { list: "fair" });
  expect(await store.profile("ann")).toMatchObject({ segments: ["in-nice"], systemProperties: { lists: ["fair"] } });
  expect((await store.profile("bob")).segments).toEqual([]);
  expect(await store.portrait.db.prisma.event.count()).toBe(0);
});

test("an ambiguous date order is asked, and nothing is kept meanwhile", async () => {
  const file = "id,Joined\nann,01/02/2024\n";
  expect(await store.importFile(file)).toMatchObject({
    code: 400,
    field: "dateOrder",
    errorMessage: expect.stringContaining('"Joined"'),
  });
  expect(await store.count()).toBe(0);
  expect(await store.portrait.db.prisma.importChunk.count()).toBe(0);

  await store.importFile(file, { dateOrder: "mdy" });
  expect(await propertiesOf("ann")).toEqual({ joined: "2024-01-02" });
});

test.each([
  [{ idColumn: "nope" }, /idColumn: The file has no column "nope". It has: a, b/],
  [{ kind: "people" }, /kind/],
  [{ list: "nope" }, /no list "nope"/],
  [{ map: "a:b" }, /Two columns go to "b"/],
  [{ map: "a:__proto__" }, /cannot be the name/],
  [{ encoding: "klingon" }, /encoding/],
  [{ kind: "events" }, /idColumn.*timeColumn/],
])("%j is refused with its cause", async (options, cause) => {
  expect(await store.importFile("a,b\nx,y\n", options)).toMatchObject({
    code: 400,
    errorMessage: expect.stringMatching(cause),
  });
});

test("a file sent as a form is read as the file", async () => {
  const form = new FormData();
  form.set("file", new File(["id,city\nann,Nice\n"], "people.csv"));
  expect(await (await store.send("POST", "/api/imports?wait=true", form)).json()).toMatchObject({
    fileName: "people.csv",
    imported: 1,
  });
});

test("the preview changes nothing, and foretells the import", async () => {
  await store.importFile("id,city\nann,Nice\nbob,Bern\n");
  const { id, plan } = await (
    await store.send("POST", "/api/imports/drafts", "id,city\nann,Lyon\nbob,Bern\ncy,Rome\n,Oslo\n")
  ).json();
  const preview = await store.call("POST", `/api/imports/${id}/preview`, plan);
  expect(preview.counts).toMatchObject({ created: 1, updated: 1, unchanged: 1, rejected: 1 });
  expect(preview.updated[0].changes).toEqual([{ name: "city", before: "Nice", after: "Lyon" }]);
  expect(await store.count()).toBe(2);

  await store.call("POST", `/api/imports/${id}/start`, plan);
  expect(await store.finish(id)).toMatchObject(preview.counts);
  expect((await store.send("POST", `/api/imports/${id}/start`, JSON.stringify(plan))).status).toBe(409);
});

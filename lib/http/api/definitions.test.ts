import { afterAll, beforeAll, expect, test } from "vitest";
import { all, condition, profileProperty } from "@/lib/conditions/wire";
import { openTestPortrait } from "@/test/portrait";

let opened;
beforeAll(async () => {
  opened = await openTestPortrait();
});
afterAll(() => opened.close());

async function call(method, path, body) {
  const response = await opened.app.request(`/api/definitions${path}`, {
    method,
    body: JSON.stringify(body),
    headers: opened.adminHeaders,
  });
  return { status: response.status, body: await response.json() };
}

const olderThan = (age) => profileProperty("properties.age", "greaterThan", age);
const create = async (metadata, wire = olderThan(17)) =>
  (await call("POST", "/segment", { metadata, condition: wire })).body;

test("an id is made from the name, and is never one that is or was in use", async () => {
  const ids = [];
  for (const name of ["Crème de la crème!", "creme de la creme", "New", "★"]) ids.push((await create({ name })).itemId);
  await call("DELETE", "/segment/segment");
  ids.push((await create({ name: "☆" })).itemId);
  expect(ids).toEqual(["creme-de-la-creme", "creme-de-la-creme-2", "new-2", "segment", "segment-2"]);
  expect((await call("POST", "/segment", { metadata: { id: "new-2" }, condition: olderThan(1) })).status).toBe(409);
});

test("a save over a newer version is refused with that version, and each save is kept with its author", async () => {
  const first = await create({ id: "a/b c" });
  const path = "/segment/a%2Fb%20c";
  await call("PUT", `${path}?expectedVersion=1`, { ...first, condition: olderThan(20) });

  const late = await call("PUT", `${path}?expectedVersion=1`, { ...first, condition: olderThan(30) });
  expect(late).toMatchObject({ status: 409, body: { current: { version: 2, condition: olderThan(20) } } });
  expect((await call("GET", `${path}/versions`)).body.versions).toMatchObject([
    { version: 2, author: "admin" },
    { version: 1, definition: { condition: olderThan(17) } },
  ]);
});

test("a list is searched in names and sentences, and narrowed by scope", async () => {
  const inLyon = profileProperty("properties.city", "equals", "Lyon");
  await create({ name: "Lyon 10", scope: "blog" });
  await create({ name: "Lyon 9", scope: "shop" });
  await create({ name: "Locals" }, inLyon);
  await create({ name: "Unseen", hidden: true }, inLyon);
  const names = async (query) =>
    (await call("GET", `/segment?search=lyon${query}`)).body.items.map(({ definition }) => definition.metadata.name);

  expect(await names("")).toEqual(["Locals", "Lyon 9", "Lyon 10"]);
  expect(await names("&scope=shop&hidden=true&sort=-name")).toEqual(["Unseen", "Lyon 9", "Locals"]);
  expect(await names("&offset=1&limit=1")).toEqual(["Lyon 9"]);
});

test("a read-only one is copied as an ordinary one, and dependents are named", async () => {
  await create({ name: "Base", readOnly: true });
  await create({ name: "On top" }, condition("profileSegmentCondition", { segments: ["base"] }));
  expect((await call("POST", "/segment/base/duplicate")).body.metadata).toMatchObject({
    id: "base-copy",
    readOnly: false,
  });
  expect((await call("PATCH", "/segment/base-copy", { enabled: false })).body).toMatchObject({
    version: 2,
    metadata: { enabled: false },
  });
  expect((await call("GET", "/segment/base")).body.dependents).toEqual([
    { kind: "segment", id: "on-top", name: "On top" },
  ]);
});

test.each([
  ["POST", "/segment", { condition: olderThan(1) }, "metadata.name"],
  ["PUT", "/segment/x", { metadata: { id: "y" }, condition: olderThan(1) }, "metadata.id"],
  [
    "PUT",
    "/segment/x",
    { condition: all(olderThan()) },
    "condition.parameterValues.subConditions[0].parameterValues.propertyValue",
  ],
])("a faulty %s to %s names its field and saves nothing", async (method, path, body, field) => {
  expect(await call(method, path, body)).toMatchObject({ status: 400, body: { field } });
  expect((await call("GET", "/segment/x")).status).toBe(404);
});

import { afterAll, beforeEach, expect, test } from "vitest";
import { profileProperty } from "@/lib/conditions/wire";
import { createApiKey } from "@/lib/services/accounts/api-keys";
import { openImporter } from "@/test/imports/importer";

const store = await openImporter();
afterAll(store.close);
beforeEach(store.clear);

function formOf(file) {
  const form = new FormData();
  form.set("importConfigId", "crm");
  form.set("file", new File([file], "crm.csv"));
  return form;
}

async function importOnce(settings, file) {
  await store.call("POST", "/cxs/importConfiguration", {
    itemId: "crm",
    configType: "oneshot",
    mergingProperty: "email",
    ...settings,
  });
  const response = await store.send("POST", "/cxs/importConfiguration/oneshot", formOf(file));
  if (response.ok) await store.finish((await store.call("GET", "/api/imports")).list[0].id);
  return response;
}

test.each(["import", "export"])(
  "an %s configuration is stored with defaults and unknown fields, listed and deleted",
  async (kind) => {
    const path = `/cxs/${kind}Configuration`;
    const saved = await store.call("POST", path, { itemId: "a", name: "A", properties: { period: "1m" }, ours: 1 });
    expect(saved).toMatchObject({
      itemType: `${kind}Config`,
      columnSeparator: ",",
      properties: { period: "1m" },
      ours: 1,
      executions: [],
    });
    expect([await store.call("GET", path), await store.call("GET", `${path}/a`)]).toEqual([[saved], saved]);
    await store.call("DELETE", `${path}/a`);
    expect((await store.send("GET", `${path}/a`)).status).toBe(204);
  },
);

test("a one-shot import follows its mapping, overwrites only what it may, and reports in the configuration", async () => {
  await store.save("propertyType", "sports", { type: "string", target: "profiles", multivalued: true });
  await store.importFile("id,email,city,kids\nann,ann@example.com,Nice,2\n", { idColumn: "id" });
  const settings = {
    properties: { mapping: { email: 0, city: 1, kids: 2, sports: 4 } },
    columnSeparator: ";",
    multiValueSeparator: "|",
    multiValueDelimiter: "[]",
    overwriteExistingProfiles: true,
    propertiesToOverwrite: ["city"],
  };
  const response = await importOnce(
    settings,
    "ann@example.com;Lyon;5;x;[ski|golf]\nbob@example.com;Bern;1;x;\ncy@example.com;Rome;many;x;\n",
  );
  expect(response.status).toBe(200);
  expect((await store.profile("ann")).properties).toEqual({
    email: "ann@example.com",
    city: "Lyon",
    kids: 2,
    sports: ["ski", "golf"],
  });
  expect(await store.call("GET", "/cxs/importConfiguration/crm")).toMatchObject({
    status: "WITH_ERRORS",
    executions: [{ totalLinesNb: 3, successLinesNb: 2, failureLinesNb: 1, errors: [{ lineNb: 3 }] }],
  });
});

test("the delete column deletes profiles, for those who may", async () => {
  await store.importFile("id,email\nann,ann@example.com\nbob,bob@example.com\n", { idColumn: "id" });
  const file = "mail,delete\nann@example.com,false\nann@example.com,true\nbob@example.com,false\ncy@example.com,true\n";
  await importOnce({ properties: { mapping: { email: 0 } }, hasHeader: true, hasDeleteColumn: true }, file);
  expect([await store.count(), (await store.profile("bob")).itemId]).toEqual([1, "bob"]);
  expect((await store.call("GET", "/api/imports")).list[0]).toMatchObject({ deleted: 1, created: 0 });

  const { key } = await createApiKey(store.portrait, { name: "marketer", role: "marketer" });
  const request = { method: "POST", body: formOf(file), headers: { Authorization: `Bearer ${key}` } };
  expect((await store.app.request("/cxs/importConfiguration/oneshot", request)).status).toBe(403);
});

test("a mapping that does not fit the file is refused at once", async () => {
  const response = await importOnce({ properties: { mapping: { email: 3 } } }, "ann@example.com,Nice\n");
  expect([response.status, (await response.json()).errorMessage]).toEqual([400, expect.stringContaining("too few")]);
});

test("a one-shot export writes a segment's members in the configuration's layout", async () => {
  await store.save("segment", "in-nice", { condition: profileProperty("properties.city", "equals", "Nice") });
  await store.importFile('id,city,note,tags\nann,Nice,"=1;2","a, b"\nbob,Bern,,\n');
  const properties = { segment: "in-nice", mapping: { 0: "note", 1: "city", 3: "tags" } };
  const configuration = { properties, columnSeparator: ";", multiValueSeparator: "|", multiValueDelimiter: "[]" };
  const response = await store.send("POST", "/cxs/exportConfiguration/oneshot", JSON.stringify(configuration));
  expect(await response.text()).toBe(`"'=1;2";Nice;;[a|b]\n`);
});

import { readFile } from "node:fs/promises";
import { profileProperty } from "@/lib/conditions/wire";
import { expect, expectAccessible, test } from "./support";

const fileOf = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

async function download(page, control) {
  const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFile(await file.path(), "utf8");
}

test("a marketer imports an untidy list of people, answering what the file leaves open", async ({ page, api }) => {
  await page.request.post("/api/imports?wait=true&idColumn=id", { data: "id,email,city\nann,ann@example.com,Nice\n" });
  const people = `Fair contacts\n\nE-mail;First name;City;Joined;Spent;News
ANN@example.com;Ann;Lyon;01/02/2024;1.240,50 €;yes
bob@example.com;Bob;Bern;03/04/2024;12,5;no
nobody;Cy;Rome;05/06/2024;1;yes`;

  await page.goto("/imports");
  await page.getByRole("link", { name: "Import a file" }).click();
  await page.getByLabel("Choose a file").setInputFiles(fileOf("empty.csv", ""));
  await expect(page.getByRole("alert").filter({ hasText: "The file is empty" })).toBeVisible();
  await page.getByLabel("Choose a file").setInputFiles(fileOf("fair.csv", people));

  const start = page.getByRole("button", { name: "Import", exact: true });
  await expect(page.getByText("Separated by semicolons")).toBeVisible();
  await expect(start).toBeDisabled();
  await page.getByRole("button", { name: "Day first: 1 February" }).click();
  const preview = page.getByRole("complementary", { name: "Details" });
  await expect(preview).toContainText("1 new person");
  await expect(preview).toContainText("City: NiceLyon");

  await page.getByLabel("Property name for Spent").fill("joined");
  await expect(page.getByRole("row", { name: /^Spent/ })).toContainText('Two columns go to "joined"');
  await expect(start).toBeDisabled();
  await page.getByLabel("Property name for Spent").fill("totalSpent");
  await page.getByRole("button", { name: "Import News as" }).click();
  await page.getByRole("option", { name: "Consent" }).click();
  const kept = page.waitForResponse(
    (response) => response.url().endsWith("/preview") && response.request().postData().includes("fill-me"),
  );
  await page.getByLabel("Consent for News").fill("fill-me");
  await kept;

  await page.reload();
  await expect(page.getByLabel("Consent for News")).toHaveValue("fill-me");
  await page.getByLabel("Consent for News").fill("newsletter");
  await page.getByRole("button", { name: "New list" }).click();
  await page.getByLabel("Name", { exact: true }).fill("Fair");
  await page.getByRole("button", { name: "Create list" }).click();
  await expect(page.getByLabel("Add everyone to a list")).toHaveValue("fair");
  await expectAccessible(page);
  await start.click();

  await expect(page.getByText("Imported 2 rows")).toBeVisible();
  expect(await download(page, page.getByRole("link", { name: "Download rejected rows" }))).toContain(
    'nobody;Cy;Rome;05/06/2024;1;yes;6;"E-mail: ""nobody"" is not an email address"',
  );
  await expectAccessible(page);
  expect(await api.get("/api/exports/profiles?format=jsonl&ids=ann")).toMatchObject({
    properties: { firstName: "Ann", city: "Lyon", joined: "2024-02-01", totalSpent: 1240.5 },
    systemProperties: { lists: ["fair"] },
    consents: { newsletter: { status: "GRANTED" } },
  });
});

test("order lines become event history with an amount", async ({ page, api }) => {
  await page.goto("/imports/new");
  await page.getByRole("radio", { name: "Event history" }).check();
  await page
    .getByLabel("Choose a file")
    .setInputFiles(fileOf("orders.csv", "Customer ID,Date,Qty,Price\nc7,2024-03-01 09:30,3,1.10\n"));
  await expect(page.getByRole("complementary", { name: "Details" })).toContainText("amount: 3.3");
  await page.getByLabel("Event type", { exact: true }).fill("order");
  await page.getByRole("button", { name: "Import", exact: true }).click();

  await expect(page.getByText("Imported 1 event")).toBeVisible();
  expect(await api.get("/api/exports/events?format=jsonl&ids=c7")).toMatchObject({
    eventType: "order",
    timeStamp: "2024-03-01T09:30:00.000Z",
  });
  await page.getByRole("main").getByRole("link", { name: "Imports" }).click();
  await expect(page.getByRole("row", { name: /orders\.csv/ })).toContainText("Done");
});

test("definitions are exported as a bundle, and an edited one is applied after its changes are shown", async ({
  page,
  api,
}) => {
  await api.post("/cxs/segments", {
    metadata: { id: "seniors", name: "Seniors" },
    condition: profileProperty("properties.age", "greaterThan", 60),
  });
  await page.goto("/imports");
  await page.getByRole("link", { name: "Definitions" }).click();
  const bundle = await download(page, page.getByRole("link", { name: "Export all definitions" }));

  await page.getByLabel("Choose a file").setInputFiles(fileOf("bundle.json", bundle.replace(": 60", ": 65")));
  await expect(page.getByRole("list", { name: "Changes" })).toContainText(/Seniors.*Changed.*60.*65/);
  await expectAccessible(page);
  await page.getByRole("button", { name: "Apply 1 change" }).click();
  await expect(page.getByText("Saved 1 definition")).toBeVisible();
  expect((await api.get("/cxs/segments/seniors")).condition.parameterValues.propertyValueDouble).toBe(65);
});

test("a segment's members are exported with the chosen columns", async ({ page, api }) => {
  await page.request.post("/api/imports?wait=true", { data: "id,city,kids\nflo,Ulm,2\ngus,Ulm,1\nhal,Bonn,3\n" });
  await api.post("/cxs/segments", {
    metadata: { id: "in-ulm", name: "In Ulm" },
    condition: profileProperty("properties.city", "equals", "Ulm"),
  });
  await page.goto("/segments/in-ulm?tab=members");
  await page.getByRole("button", { name: "Export" }).click();
  const dialog = page.getByRole("dialog", { name: "Export 2 people" });
  await dialog.getByLabel("All columns").check();
  await dialog.getByLabel("All columns").uncheck();
  await dialog.getByLabel("Children").check();
  await expectAccessible(page);
  expect(await download(page, dialog.getByRole("button", { name: "Download" }))).toBe(
    "\uFEFFitemId,kids\r\nflo,2\r\ngus,1\r\n",
  );
});

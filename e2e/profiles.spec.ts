import { readFile } from "node:fs/promises";
import { expect, expectAccessible, test } from "./support";
import { builderOn } from "./support/builder";
import { condition, visit } from "./support/visitors";

const PEOPLE = `id,First name,Last name,Email,City,Age
ada,Ada,Byron,ada@example.com,London,36
bob,Bob,Stone,bob@example.com,Bern,51
cy,Cy,Young,cy@example.com,Bern,17
twin,Cyrus,Young,cyrus@example.com,,`;

const purchase = condition("eventTypeCondition", { eventTypeId: "purchase" });
const bought = condition("pastEventCondition", { eventCondition: purchase });
const named = (id, name) => ({ metadata: { id, name } });

const filled = new WeakSet();

test.beforeEach(async ({ api, server }) => {
  if (filled.has(server)) return;
  filled.add(server);
  await api.post("/api/imports?kind=profiles&wait=true&idColumn=id", PEOPLE);
  await api.post("/cxs/segments", { ...named("buyers", "Buyers"), condition: bought });
  await api.post("/cxs/scoring", { ...named("keen", "Keen"), elements: [{ condition: bought, value: 25 }] });
  await api.post("/cxs/goals", { ...named("order", "First order"), targetEvent: purchase });
  await api.post("/cxs/rules", {
    ...named("status", "Mark customers"),
    condition: purchase,
    actions: [condition("setPropertyAction", { setPropertyName: "properties.status", setPropertyValue: "customer" })],
  });
});

const buttonIn = (within, name) => within.getByRole("button", { name, exact: true });
const confirm = (page, name) => buttonIn(page.getByRole("dialog"), name).click();
const openTab = (page, name) => page.getByRole("tab", { name }).click();

test("people are searched, filtered, put on a list and kept as a segment", async ({ page }) => {
  const people = page.getByRole("table", { name: "People" }).getByRole("link");
  await page.goto("/profiles");
  await page.getByRole("searchbox", { name: "Search people" }).fill("ada@");
  await expect(people).toHaveText([/Ada Byron/]);
  await page.getByRole("searchbox", { name: "Search people" }).clear();
  await buttonIn(page, "Filter").click();
  await builderOn(page).add("city", "is", "Bern");
  await expect(people).toHaveCount(2);

  await page.getByRole("checkbox", { name: "Select Bob Stone" }).click();
  await buttonIn(page, "Add to list").click();
  await page.getByLabel("Name of the new list").fill("To call");
  await confirm(page, "Add to list");
  await buttonIn(page, "Save as segment").click();
  await page.getByRole("dialog").getByLabel("Name").fill("Bernese");
  await confirm(page, "Save segment");
  await builderOn(page).expectCount(2);
  await page.goto("/lists/to-call");
  await expect(people).toHaveText([/Bob Stone/]);
});

test("a profile follows a visit live, and says why", async ({ page, server }) => {
  const timeline = page.getByRole("region", { name: "Timeline" });
  const segments = page.getByRole("region", { name: "Segments" });
  await page.goto("/profiles/ada?why=buyers");
  await expect(segments).toContainText("Not in it");

  await visit(server, [{ eventType: "purchase" }, { eventType: "login" }], { profileId: "ada" });
  for (const text of ["Firefox", "Joined Buyers", "Reached the goal First order", /Mark customers.*customer/])
    await expect(timeline).toContainText(text);
  await expect(segments).toContainText(/Buyers.*since today.*Did Purchase/);
  await page.getByRole("region", { name: "Scores" }).getByRole("button").click();
  await expect(page.getByRole("list", { name: "Breakdown of Keen" })).toContainText(/Did Purchase.*\+25$/);
  await expectAccessible(page);

  await openTab(page, "Properties");
  await expect(page.getByRole("row", { name: "Status" })).toContainText("Rule “Mark customers”");
  await buttonIn(page, "Edit City").click();
  await page.getByRole("dialog").getByLabel("City", { exact: true }).fill("Oslo");
  await confirm(page, "Save");
  await expect(page.getByRole("row", { name: "City" })).toContainText(/Oslo.*admin/);

  await page.getByRole("link", { name: "Events", exact: true }).click();
  await buttonIn(page.getByRole("table", { name: "Events" }), "Purchase").click();
  await expect(page.getByRole("region", { name: "What it caused" })).toContainText(/Mark customers.*Joined “Buyers”/);
  await page.keyboard.press("Escape");
  await openTab(page, "Refused");
  await expect(page.getByRole("row", { name: "login" })).toContainText("needs a peer key");
});

test("a duplicate is merged after a preview, and parted again", async ({ page, api }) => {
  await page.goto("/profiles/twin?tab=identity");
  await buttonIn(page, "Merge with another profile").click();
  await page.getByPlaceholder("Name, email or id").fill("cy@");
  await page.getByRole("option", { name: "Cy Young" }).click();
  await expect(page.getByRole("row", { name: "City" }).getByRole("cell")).toHaveText(["City", "", "Bern", "Bern"]);
  await confirm(page, "Merge");
  await expect(page.getByRole("row", { name: "From a merge" })).toContainText("cy");
  expect((await api.get("/cxs/profiles/cy")).itemId).toBe("twin");

  await buttonIn(page, "Undo").click();
  await confirm(page, "Undo merge");
  await expect(page.getByRole("region", { name: "Merges" })).toContainText("undone");
  expect(await api.get("/cxs/profiles/cy")).toMatchObject({ itemId: "cy", properties: { city: "Bern" } });
});

test("a consent is recorded, and the person is downloaded, anonymised and erased", async ({ page, api }) => {
  await api.post("/cxs/profiles", { itemId: "dee", properties: { firstName: "Dee", email: "dee@example.com" } });
  await page.goto("/profiles/dee?tab=privacy");
  await buttonIn(page, "Record a consent").click();
  await page.getByLabel("What it is for").fill("newsletter");
  await confirm(page, "Save");
  await buttonIn(page, "Change Newsletter").click();
  await page.getByLabel("Answer").selectOption("Withdrawn");
  await confirm(page, "Save");
  await expect(page.getByRole("region", { name: "Consents" }).getByRole("listitem")).toHaveCount(2);

  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download" }).click();
  expect(await readFile(await (await downloading).path(), "utf8")).toMatch(/dee@example\.com.*REVOKED/s);

  await buttonIn(page, "Anonymise").click();
  await confirm(page, "Anonymise");
  await expect(page.getByRole("heading", { level: 1 })).not.toHaveText("Dee");
  expect(JSON.stringify(await api.get("/cxs/profiles/dee"))).not.toContain("example.com");
  await buttonIn(page, "Erase").click();
  await confirm(page, "Erase for good");
  await expect(page).toHaveURL("/profiles");
  await expect(api.get("/api/profiles/dee")).rejects.toThrow("404");
});

import { expect, expectAccessible, test } from "./support";
import { builderOn } from "./support/builder";
import { condition, SCOPE, visit } from "./support/visitors";

// The goal, the campaign and the scoring plan are the examples in the data model chapter of Apache Unomi's manual.

const ABOUT = "/sites/digitall/home/about";
const PAPER = "/sites/digitall/files/PDF/Publications/ACME_WP.pdf";

const view = (pagePath) => ({
  eventType: "view",
  target: { itemType: "page", itemId: pagePath, properties: { pageInfo: { pagePath } } },
});
const download = (filePath) => ({ eventType: "download", target: { itemType: "file", itemId: filePath } });

const PHONE = { userAgent: "Mozilla/5.0 (iPhone; CPU iPhone OS 17_0 like Mac OS X) Version/17.0 Mobile Safari/604.1" };

async function sendTraffic(server) {
  await visit(server, [view(ABOUT), download(PAPER), download(PAPER)]);
  await visit(server, [view(ABOUT), view("/"), download(PAPER)], PHONE);
  await visit(server, [view(ABOUT), download("/other.pdf")], PHONE);
  await visit(server, [download(PAPER), view(ABOUT)], PHONE);
  await visit(server, [view("/"), download(PAPER)]);
}

function editorOn(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  const region = (name) => page.getByRole("region", { name, exact: true });
  return {
    button,
    region,
    addTo: (name) => builderOn(page).addTo(region(name)),
    openTab: (name) => page.getByRole("tab", { name }).click(),
    tile: (label) =>
      page.locator("dl", { has: page.getByRole("term").getByText(label, { exact: true }) }).locator("dd"),
    headline: (name) => page.getByRole("status", { name }).and(page.locator("[aria-busy=false]")),
    funnel: page.getByRole("list", { name: "Funnel" }).getByRole("listitem"),
    cellsOf: (name) => page.getByRole("row", { name }).getByRole("cell"),

    async choose(field, search) {
      await page.getByLabel(field, { exact: true }).click();
      await page.getByRole("dialog").getByRole("combobox").fill(search);
      await page.getByRole("option", { name: search }).click();
    },

    async nameIt(name) {
      await button("Details").click();
      const details = page.getByRole("dialog", { name: "Details" });
      await details.getByLabel("Name").fill(name);
      await details.getByLabel("Scope").selectOption(SCOPE);
      await button("Apply").click();
    },

    async save() {
      await page.getByRole("button", { name: /^Save/ }).click();
      await expect(page.getByRole("tab", { name: "History" })).toBeVisible();
      await expect(page.getByText("Unsaved changes")).toBeHidden();
    },
  };
}

test.beforeEach(({ api }) => api.post("/cxs/scopes", { metadata: { id: SCOPE } }));

test("the example campaign and its goal are built in the editors, and report what visitors do", async ({
  page,
  api,
  server,
}) => {
  const editor = editorOn(page);
  await sendTraffic(server);

  await page.goto("/campaigns");
  await page.getByRole("link", { name: "New campaign" }).click();
  await editor.nameIt("firstCampaign");
  await editor.addTo("Entry")("length in milli", "is at most", "3000");
  await editor.addTo("Entry")("viewed a page", ABOUT);
  await expect(editor.headline("Would have entered")).toHaveText("80%");
  for (const [field, day] of Object.entries({ Starts: "2020-01-31", Ends: "2020-02-29" })) {
    await page.getByLabel(field, { exact: true }).fill(day);
    await page.getByLabel(`${field}: time of day`).fill("09:38");
  }
  await editor.choose("Time zone", "Europe/Zurich");
  await page.getByLabel("Cost", { exact: true }).fill("1000000");
  await editor.choose("Currency", "USD");
  await expect(editor.headline("Would have entered")).toHaveText("0%");
  await editor.save();

  await page.getByRole("link", { name: "New goal" }).click();
  await expect(page.getByText("It has ended, so no new session can reach this goal.")).toBeVisible();
  await editor.nameIt("downloadGoalExample");
  await editor.addTo("Start")("session start");
  await editor.addTo("Target")("downloaded a file", PAPER);
  await editor.save();
  await page.getByRole("link", { name: "the campaign" }).click();
  await editor.choose("Primary goal", "downloadGoalExample");
  await editor.save();

  expect(await api.get("/cxs/campaigns/firstcampaign")).toMatchObject({
    startDate: "2020-01-31T08:38:00Z",
    endDate: "2020-02-29T08:38:00Z",
    entryCondition: condition("booleanCondition", {
      operator: "and",
      subConditions: [
        condition("sessionPropertyCondition", {
          propertyName: "duration",
          comparisonOperator: "lessThanOrEqualTo",
          propertyValueInteger: 3000,
        }),
        condition("pageViewEventCondition", { pagePath: ABOUT }),
      ],
    }),
    cost: 1_000_000,
    currency: "USD",
    primaryGoal: "downloadgoalexample",
    timezone: "Europe/Zurich",
    metadata: { scope: SCOPE },
  });

  // The example ended in 2020, so it is prolonged for today's visitors.
  await page.getByLabel("Ends", { exact: true }).fill("2999-01-01");
  await editor.save();
  await sendTraffic(server);
  await visit(server, [view(ABOUT), download(PAPER)], { scope: "another-site" });
  // How soon the figures refresh by themselves depends on the machine.
  await page.reload();
  await expect(editor.region("From entry to goals")).toContainText(/4 sessions.*Primary2 conversions · 50%/);
  await expectAccessible(page);

  await editor.openTab("Report");
  await expect(editor.tile("People reached")).toHaveText(["4", "In 4 sessions"]);
  await expect(editor.tile("Conversions")).toHaveText(["2", "By 2 people"]);
  await expect(editor.tile("Cost per conversion")).toHaveText(["$500,000", "$1,000,000 in all"]);
  await editor.button("Add a note").click();
  await page.getByLabel("What happened").fill("Mail <b>sent</b>");
  await editor.button("Save note").click();
  await expect(editor.region("Notes").getByRole("listitem")).toContainText("Mail <b>sent</b>");

  await page.getByRole("link", { name: "downloadGoalExample" }).click();
  await expect(editor.funnel).toHaveText([/ 10$/, /campaign 40% 4$/, /Started 100% 4$/, /target 50% 2$/]);
  await expect(editor.tile("Conversion rate")).toHaveText(["50%", "95% interval: 15% to 85%"]);
  await expect(editor.cellsOf("Phone")).toContainText(["Phone", "3", "1", "33%", "6.1% to 79%"]);
  await expectAccessible(page);
  await editor.openTab("Definition");
  await expect(editor.funnel).toHaveText([/ 10$/, / 8$/, / 8$/, /50% 4$/]);
  await editor.openTab("Report");
  await page.getByRole("link", { name: "Everyone who converted" }).click();
  await expect(page.getByRole("table", { name: "People" }).getByRole("link")).toHaveCount(2);

  await page.getByRole("link", { name: "Goals", exact: true }).click();
  await expect(editor.cellsOf("downloadGoalExample")).toContainText(["firstCampaign", "4", "2", "50%"]);
  await page.getByRole("link", { name: "Campaigns", exact: true }).click();
  await expect(editor.cellsOf("firstCampaign")).toContainText(["31 Jan 2020", "4", "2", "50%", "$500,000"]);
  await expect(editor.region("Timeline").getByRole("listitem").filter({ hasText: "first" })).toContainText("Running");
});

test("the example scoring plan is built in the editor, scores visitors, and makes a segment", async ({
  page,
  api,
  server,
}) => {
  const editor = editorOn(page);
  const pages = (count) => Array.from({ length: count }, (_, index) => view(`/${index}`));
  await visit(server, pages(3));

  await page.goto("/scoring/new");
  await editor.nameIt("Viewed more than 3 pages");
  await editor.region("Element 1").getByLabel("Points").fill("1");
  await editor.addTo("Element 1")("pages viewed", "3");
  await builderOn(page).choose(editor.region("Element 1"), "Site", SCOPE);
  await expect(editor.headline("People with points")).toHaveText("1");
  await expect(editor.region("Element 1").locator("[data-count]")).toHaveText(["1", "1"]);
  await editor.save();
  const subConditions = [condition("hasSeenNPagesCondition", { value: 3, scope: SCOPE })];
  expect((await api.get("/cxs/scoring/viewed-more-than-3-pages")).elements).toMatchObject([
    { condition: condition("booleanCondition", { subConditions }), value: 1 },
  ]);

  await visit(server, pages(4));
  await visit(server, pages(2));
  await visit(server, pages(5), { scope: "another-site" });
  await editor.openTab("Top profiles");
  await expect(
    page.getByRole("table", { name: "Top profiles" }).getByRole("cell", { name: "1", exact: true }),
  ).toHaveCount(2);

  await editor.openTab("Definition");
  await editor.button("Add an element").click();
  await page.keyboard.type("2.5");
  await expect(editor.region("Element 2").getByRole("alert")).toContainText("Enter a whole number of points");
  await editor.region("Element 2").getByLabel("Points").fill("-5");
  await editor.addTo("Element 2")("pages viewed", "4");
  await expect(editor.region("If you save")).toContainText("0 scores rise 2 fall");
  await expect(page.getByRole("img", { name: /-5: 1, saved 0; -4: 1, saved 0; 0: .*; 1: 1, saved 2$/ })).toBeVisible();
  await expectAccessible(page);
  await editor.addTo("Element 2")("Viewed more than 3 pages");
  await editor.button("Save plan").click();
  await expect(page.getByText(/^Nothing was saved.*Viewed more than 3 pages/)).toBeInViewport();
  await editor.region("Element 2").getByRole("button", { name: "Remove this element" }).click();

  await editor.button("Make a segment").click();
  await expect(page.getByText("2 people have that score now.")).toBeVisible();
  await editor.button("Save segment").click();
  await builderOn(page).expectCount(2);
});

test("bad input is explained at its field, and what the API stored saves back unchanged", async ({ page, api }) => {
  const editor = editorOn(page);
  const stored = {
    startDate: "2026-03-29T02:30:15",
    endDate: 32_000_000_000_000,
    entryCondition: condition("newVisitorCondition"),
    primaryGoal: "gone",
    currency: "chf",
    ownField: [1],
  };
  await api.post("/cxs/campaigns", { ...stored, metadata: { id: "odd/one" } });
  await page.goto("/campaigns/odd%2Fone");
  await expect(page.getByLabel("Primary goal")).toHaveAccessibleDescription(/The goal “gone” does not exist/);
  await page.getByLabel("Ends", { exact: true }).fill("2025-01-01");
  await expect(page.getByLabel("Ends", { exact: true })).toHaveAccessibleDescription(/cannot end before it starts/);
  await expect(editor.button("Save campaign")).toBeDisabled();
  await editor.button("Undo").click();
  for (const [field, text] of Object.entries({ "Time zone": "Mars", Currency: "EUX" })) {
    await page.getByLabel(field, { exact: true }).click();
    await page.getByRole("dialog").getByRole("combobox").fill(text);
    await expect(page.getByText(`No ${field.toLowerCase()} is called “${text}”`)).toBeVisible();
    await page.keyboard.press("Escape");
  }
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("Odd one");
  await editor.save();
  expect(await api.get("/cxs/campaigns/odd%2Fone")).toMatchObject(stored);

  await page.goto("/goals/new?campaign=gone");
  await expect(page.getByLabel("Campaign", { exact: true })).toHaveAccessibleDescription(/“gone” does not exist/);
  await expect(editor.button("Save goal")).toBeDisabled();
  await editor.addTo("Target")("new visitor");
  await expect(editor.region("Target")).toContainText("This goal can never be reached, as no event sets it off");
});

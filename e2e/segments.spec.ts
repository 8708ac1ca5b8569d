import { expect, expectAccessible, test } from "./support";
import { builderOn } from "./support/builder";

const HOUR = 3_600_000;
const hoursAgo = (hours) => new Date(Date.now() - hours * HOUR).toISOString();
/** 1992 was a leap year, so it has every day. */
const birthdayIn = (days) => `1992${hoursAgo(-24 * days).slice(4, 10)}`;

const PEOPLE = `id,First name,Zip,Unsubscribed,Birth date
ada,Ada,1201,no,${birthdayIn(3)}
bob,Bob,1202,no,${birthdayIn(20)}
cy,Cy,1201,yes,${birthdayIn(-3)}
dee,Dee,8001,no,
eve,Eve,8001,yes,${birthdayIn(6)}`;

const EVENTS = `id,event,time,amount
ada,addToCart,${hoursAgo(100)},
ada,purchase,${hoursAgo(98)},499.99
ada,purchase,${hoursAgo(24 * 400)},900
bob,addToCart,${hoursAgo(100)},
bob,purchase,${hoursAgo(50)},250
bob,purchase,${hoursAgo(24 * 300)},250
cy,addToCart,${hoursAgo(30)},
dee,addToCart,${hoursAgo(2)},`;

const condition = (type, parameterValues) => ({ type, parameterValues });
const zipIs = (propertyValue) =>
  condition("profilePropertyCondition", {
    propertyName: "properties.zipCode",
    comparisonOperator: "equals",
    propertyValue,
  });

const filled = new WeakSet();

test.beforeEach(async ({ api, server }) => {
  if (filled.has(server)) return;
  filled.add(server);
  await api.post("/api/imports?kind=profiles&wait=true&idColumn=id", PEOPLE);
  await api.post("/api/imports?kind=events&wait=true&idColumn=id", EVENTS);
});

async function expectMembers(page, names) {
  await page.getByRole("tab", { name: "Members" }).click();
  const links = page.getByRole("table", { name: "People" }).getByRole("link");
  await expect(links).toHaveCount(names.length);
  for (const name of names) await expect(links.filter({ hasText: name })).toBeVisible();
  await page.getByRole("tab", { name: "Definition" }).click();
}

test("(zip A or zip B) and not unsubscribed, then a row is dragged into the group", async ({ page }) => {
  const builder = builderOn(page);
  const group = builder.row("Group: any of these");
  await page.goto("/segments/new");
  await builder.addGroup("zip", "is", "1201");
  await builder.addTo(group)("zip", "is", "1202");
  await builder.add("unsubscribed");
  await builder.row("Unsubscribed is yes").getByRole("button", { name: "Row actions" }).click();
  await page.getByRole("menuitem", { name: "Negate" }).click();
  await builder.expectCount(2);
  await expect(group.locator("[data-count]")).toHaveText(["3", "2", "1"]);
  await builder.saveAs("Geneva");
  await expectMembers(page, ["Ada", "Bob"]);

  const target = await builder.row("Zip code is 1202").boundingBox();
  await builder.row("Unsubscribed is not yes").getByRole("button", { name: /^Move/ }).hover();
  await page.mouse.down();
  await page.mouse.move(target.x + 200, target.y + target.height - 8, { steps: 8 });
  await page.mouse.up();
  await expect(group.getByRole("group")).toHaveCount(3);
  await builder.expectCount(4);
  await expectAccessible(page);

  await page.getByRole("button", { name: "+2 join" }).click();
  await page.getByRole("dialog", { name: "Who would join" }).getByRole("button", { name: "Dee" }).click();
  const check = page.getByRole("region", { name: "Check a person" });
  await expect(check).toContainText("In this segment");
  await expect(check.getByRole("listitem").filter({ hasText: /^Zip code is 1201/ })).toContainText("8001");

  await page.getByRole("button", { name: "Save segment" }).click();
  await expect(page.getByText("Unsaved changes")).toBeHidden();
  await expectMembers(page, ["Ada", "Bob", "Cy", "Dee"]);

  await page.getByRole("tab", { name: "History" }).click();
  await expect(page.getByRole("region", { name: "Version 2" })).toContainText("added: Unsubscribed is not yes");
  await page.getByRole("button", { name: "Restore" }).click();
  await expect(page.getByRole("button", { name: "−2 leave" })).toBeVisible();
});

test("added to cart, then no purchase within 24 hours", async ({ page }) => {
  const builder = builderOn(page);
  await page.goto("/segments/new");
  await builder.add("then another");
  await page.getByRole("option", { name: /^Add to cart/ }).click();
  await page.getByRole("option", { name: /^Purchase/ }).click();
  const row = builder.row(/^Did Add to cart/);
  await builder.choose(row, "Did or did not", "did not do");
  await builder.choose(row, "How soon", "within");
  await expect(row).toHaveAccessibleName("Did Add to cart, then did not do Purchase within 24 hours");
  await builder.expectCount(2);
  await builder.saveAs("Left their cart");
  await expectMembers(page, ["Bob", "Cy"]);
});

test("spent at least 500 in the last year, by keyboard alone", async ({ page }) => {
  const builder = builderOn(page);
  async function tabTo(name, key = "Tab") {
    const target = page.getByRole("button", { name, exact: true });
    await expect(target).toBeEnabled();
    for (let left = 60; left > 0 && !(await target.evaluate((element) => element === document.activeElement)); left--) {
      await page.keyboard.press(key);
    }
    await expect(target).toBeFocused();
    await page.keyboard.press("Enter");
  }

  await page.goto("/segments/new");
  await tabTo("Condition");
  await builder.pick("total amount", "500", "in the last", "365");
  await expect(builder.row("Total amount of Purchase is at least 500 in the last 365 days")).toBeVisible();
  await builder.expectCount(1);
  await tabTo("Save segment", "Shift+Tab");
  await expect(page.getByRole("dialog").getByLabel("Name")).toBeFocused();
  await page.keyboard.type("Spent 500\n");
  await expect(page).toHaveURL("/segments/spent-500");
  await expectMembers(page, ["Bob"]);
});

test("birthday in the next 7 days, and what its members are like", async ({ page, api }) => {
  const builder = builderOn(page);
  await api.put("/api/definitions/segment/zurich", { metadata: { name: "Zurich" }, condition: zipIs("8001") });
  await page.goto("/segments/new");
  await builder.add("birthday");
  await expect(builder.row("Birthday is in the next 7 days")).toContainText("UTC time");
  await builder.saveAs("Birthdays");
  await expectMembers(page, ["Ada", "Eve"]);

  await page.getByRole("tab", { name: "Insights" }).click();
  await page.getByRole("button", { name: /^Break down by/ }).click();
  await page.getByRole("option", { name: /^Zip code/ }).click();
  await expect(page.getByRole("row", { name: "1201 50% 40% 1.3×" })).toBeVisible();
  await expect(page.getByRole("row", { name: "Zurich 1 50% 50%" })).toBeVisible();

  await page.getByRole("tab", { name: "Members" }).click();
  await page.getByRole("button", { name: "Copy to a list" }).click();
  await expect(page.getByRole("dialog")).toContainText("the members");
});

test("unfinished, wrong, empty and too wide conditions are pointed out, and nothing is lost", async ({ page }) => {
  const builder = builderOn(page);
  const save = page.getByRole("button", { name: "Save segment" });
  await page.goto("/segments/new");
  await page.getByRole("button", { name: "Top spenders" }).click();
  await builder.add("age");
  await expect(builder.row("Age is …")).toContainText("Enter the value");
  await expect(page.getByText("One marked row is left out of the counts")).toBeVisible();
  await builder.expectCount(1);
  await expect(save).toBeDisabled();

  await builder.fill("less than", "old");
  await expect(builder.row(/^Age/).getByRole("alert")).toHaveText('"old" is not a number');
  await page.keyboard.press("Control+z");
  await builder.row(/^Age/).getByRole("combobox", { name: "Value" }).fill("5");
  await expect(builder.row("Age is less than 5")).toContainText("No one matches this");
  await expect(save).toBeEnabled();

  await builder.addGroup("zip", "is not", "1201");
  await builder.addTo(builder.row("Group: any of these"))("zip", "is not", "1202");
  await expect(builder.row("Group: any of these")).toContainText("This matches everyone");

  await page.route("**/api/segments/preview", (route) =>
    route.fulfill({ status: 408, json: { errorMessage: "It took too long" } }),
  );
  await builder.row(/^Age/).getByRole("combobox", { name: "Value" }).fill("99");
  await expect(page.getByText("The count failed. It took too long")).toBeVisible();
  await page.unroute("**/api/segments/preview");
  await page.getByRole("button", { name: "Count again" }).click();
  await builder.expectCount(1);

  await page.getByRole("main").getByRole("link", { name: "Segments" }).click();
  await page.getByRole("dialog", { name: "Leave without saving?" }).getByRole("button", { name: "Cancel" }).click();
  await expect(builder.row("Age is less than 99")).toBeVisible();
});

test("a segment from the API is edited as JSON and as rows, and a newer save is not overwritten unseen", async ({
  page,
  api,
}) => {
  const builder = builderOn(page);
  await api.put("/api/definitions/conditionType/livesInCondition", {
    metadata: { name: "Lives in", systemTags: ["profileCondition"] },
    parameters: [{ id: "zip", type: "string" }],
    parentCondition: zipIs("parameter::zip"),
  });
  const segment = {
    metadata: { id: "locals", name: "Locals" },
    owner: "crm",
    condition: condition("livesInCondition", { zip: "1202", note: "kept" }),
  };
  await api.put("/api/definitions/segment/locals", segment);
  await page.goto("/segments/locals");

  await page.getByRole("button", { name: "JSON" }).click();
  const json = page.getByRole("textbox", { name: "JSON" });
  await json.fill("{");
  await expect(page.getByText("This is not valid JSON")).toBeVisible();
  await json.fill(JSON.stringify(segment).replace("1202", "8001"));
  await builder.row("Lives in zip 8001").getByRole("combobox", { name: "Zip" }).fill("1201");
  await expect(json).toContainText('"zip": "1201"');

  await api.put("/api/definitions/segment/locals", { ...segment, condition: zipIs("3011") });
  await page.getByRole("button", { name: "Save segment" }).click();
  await expect(page.getByRole("region", { name: "Theirs" })).toContainText("Zip code is 3011");
  await expect(page.getByRole("region", { name: "Yours" })).toContainText("Lives in zip 1201");
  await page.getByRole("button", { name: "Save mine over theirs" }).click();
  await expect(page.getByText("Unsaved changes")).toBeHidden();
  expect((await api.get("/api/definitions/segment/locals")).definition).toMatchObject({
    owner: "crm",
    condition: { parameterValues: { subConditions: [{ parameterValues: { zip: "1201", note: "kept" } }] } },
  });
});

test("the list finds, switches off and deletes a segment, naming what depends on it", async ({ page, api }) => {
  await api.put("/api/definitions/segment/base", { metadata: { name: "Lakeside" }, condition: zipIs("1201") });
  await api.put("/api/definitions/segment/top", {
    metadata: { name: "On top" },
    condition: condition("profileSegmentCondition", { segments: ["base"] }),
  });
  await page.goto("/segments");
  await page.getByRole("searchbox", { name: "Search segments" }).fill("lakeside");
  await expect(page.getByRole("table", { name: "Segments" }).getByRole("link")).toHaveText(["Lakeside", "On top"]);
  const onTop = page.getByRole("row", { name: "Is in the segment Lakeside" });
  await expect(onTop.getByRole("cell").nth(1)).toHaveText("2");
  await expectAccessible(page);

  await page.getByRole("switch", { name: "Lakeside is on" }).click();
  await expect(onTop.getByRole("cell").nth(1)).toHaveText("0");

  await page.getByRole("button", { name: "Actions for Lakeside" }).click();
  await page.getByRole("menuitem", { name: "Delete" }).click();
  await expect(page.getByRole("dialog").getByRole("link", { name: "On top" })).toBeVisible();
  await page.getByRole("button", { name: "Delete segment" }).click();
  await expect(page.getByText("No segments found")).toBeVisible();
});

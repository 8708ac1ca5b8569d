import { startWebhookReceiver } from "@/test/receivers";
import { expect, expectAccessible, PEER_KEY, test } from "./support";
import { builderOn } from "./support/builder";

test.use({ serverEnv: { PORTRAIT_WEBHOOK_ALLOWED_ADDRESSES: "127.0.0.1" } });

const typed = (type, parameterValues = {}) => ({ type, parameterValues });
const eventIs = (eventTypeId) => typed("eventTypeCondition", { eventTypeId });

/** Sends events as a site would, and gives back the visitor's properties. */
async function visit(server, sessionId, events, headers = {}) {
  const body = { sessionId, source: { scope: "shop" }, requiredProfileProperties: ["*"], events };
  const response = await fetch(`${server.url}/cxs/context.json`, {
    method: "POST",
    headers,
    body: JSON.stringify(body),
  });
  return (await response.json()).profileProperties;
}

function editorOn(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  /** Takes the first option for what is typed. */
  async function search(opener, text) {
    await opener.click();
    await page.getByRole("dialog").last().getByRole("combobox").fill(text);
    await page.getByRole("dialog").last().getByRole("option").first().click();
  }
  return {
    button,
    search,
    step: (name) => page.getByRole("region", { name: "Steps of the rule" }).getByRole("button", { name }),
    addAction: (name) => search(button("Add action"), name),
    choose: (label, text) => search(page.getByLabel(label, { exact: true }), text),
    async saveAs(name) {
      await page.getByRole("textbox", { name: "Name", exact: true }).fill(name);
      await button("Save and turn on").click();
      await expect(page.getByRole("tab", { name: "Activity" })).toBeVisible();
    },
  };
}

test("the specification's rule and action are built in the editor, and run on visitors' events", async ({
  page,
  api,
  server,
}) => {
  const editor = editorOn(page);
  await page.goto("/rules");
  await page.getByRole("link", { name: "New rule" }).click();
  await expect(editor.button("Save and turn on")).toBeDisabled();
  await builderOn(page).add("properties updated by a server");
  await editor.addAction("updates");
  await editor.addAction("Set a property");
  await editor.choose("Property", "First name");
  await page.getByLabel("Take the value from").selectOption("The event");
  await editor.choose("Field of the event", "firstName");
  await expect(editor.step("Set First name to the event’s First name")).toBeVisible();
  await expectAccessible(page);
  await editor.saveAs("Update profile/persona properties");

  expect(await api.get("/cxs/rules/update-profile-persona-properties")).toMatchObject({
    condition: { parameterValues: { subConditions: [typed("updatePropertiesEventCondition")] } },
    actions: [
      typed("updatePropertiesAction"),
      typed("setPropertyAction", {
        setPropertyName: "properties.firstName",
        setPropertyValue: "eventProperty::properties.firstName",
        setPropertyStrategy: "alwaysSet",
      }),
    ],
    priority: 0,
    metadata: { scope: "systemscope", enabled: true },
  });
  const properties = { firstName: "Ada", update: { "properties.city": "Lyon" } };
  const update = [{ eventType: "updateProperties", scope: "shop", properties }];
  expect(await visit(server, "stranger", update)).not.toHaveProperty("firstName");
  expect(await visit(server, "ada", update, { "X-Unomi-Peer": PEER_KEY })).toMatchObject({
    firstName: "Ada",
    city: "Lyon",
  });

  await page.getByRole("tab", { name: "Activity" }).click();
  await expect(page.getByText("1 run, 0 with a failure")).toBeVisible();
  const runs = page.getByRole("table", { name: "Recent runs" });
  await expect(runs).toContainText("First name: no value → Ada");
  await expect(runs).toContainText("City: no value → Lyon");
  await page.getByRole("link", { name: "Rules" }).first().click();
  await expect(
    page.getByRole("row", { name: "Update profile/persona" }).getByRole("cell", { name: "1", exact: true }),
  ).toBeVisible();
});

test("a draft is tried on past events and on one, and its actions are reordered", async ({ page, api }) => {
  const now = new Date(Date.now() - 60_000).toISOString();
  await api.post(
    "/api/imports?kind=profiles&wait=true&idColumn=id",
    "id,First name,Company,owner\nbo,Bo,Acme,\ncy,Cy,Bolt,Key accounts\ndi,Di,,",
  );
  await api.post(
    "/api/imports?kind=events&wait=true&idColumn=id",
    `id,event,time\nbo,demo,${now}\ncy,demo,${now}\ndi,demo,${now}`,
  );
  const editor = editorOn(page);
  const builder = builderOn(page);
  await page.goto("/rules/new");
  await builder.add("Demo");
  await editor.step("Only if").click();
  await builder.add("Company", "has a value");
  await editor.addAction("Set a property");
  await editor.choose("Property", "owner");
  await page.getByLabel("Value", { exact: true }).fill("Inside sales");
  await page.getByLabel("If it already has a value").selectOption("Keep the existing value");
  await editor.addAction("Add to a list");
  await expect(editor.step("A list is needed")).toBeVisible();
  await expect(editor.button("Try on past events")).toBeDisabled();
  await editor.button("New list").click();
  await page.getByRole("dialog").getByLabel("Name").fill("Demo requests");
  await editor.button("Create list").click();

  await editor.button("Try on past events").click();
  await expect(page.getByText("It would have run 2 times for 2 people")).toBeVisible();
  const counts = page.locator("[data-step] [data-count]");
  await expect(counts).toHaveText(["3", "2", "1", "2"]);
  const people = page.getByRole("list", { name: "People it would have reached" }).getByRole("listitem");
  await expect(people.filter({ hasText: "Bo" })).toContainText(
    "Owner: no value → Inside sales · added them to “Demo requests”",
  );
  await expect(people.filter({ hasText: "Cy" })).toContainText("Owner: kept “Key accounts”");
  expect((await api.get("/cxs/profiles/bo")).properties).not.toHaveProperty("owner");

  await editor.step("Add to a list").press("Alt+ArrowUp");
  await expect(counts).toHaveText(["3", "2", "2", "1"]);
  await expect(editor.step("Add to a list")).toBeFocused();
  await editor.step("Add to a list").hover();
  await page.mouse.down();
  const below = await editor.button("Add action").boundingBox();
  await page.mouse.move(below.x, below.y, { steps: 4 });
  await page.mouse.up();
  await expect(counts).toHaveText(["3", "2", "1", "2"]);
  await editor.step("Add to a list").press("Delete");
  await expect(counts).toHaveText(["3", "2", "1"]);

  await editor.button("Try one event").click();
  const outcome = page.getByRole("region", { name: "What would happen" });
  await page.getByRole("list", { name: "Recent events" }).getByRole("button", { name: /^Bo/ }).click();
  await expect(outcome).toContainText("The rule would run.");
  await editor.button("Type one").click();
  await expect(outcome).toContainText("The rule would not run.");
  await expect(
    outcome.getByRole("listitem").filter({ hasText: "Company" }).getByRole("img", { name: "Fails" }).first(),
  ).toBeVisible();
});

test("a mail is previewed, a webhook is tested, and a failed delivery is retried", async ({ page, server }) => {
  let status = 200;
  const receiver = await startWebhookReceiver((response) => response.writeHead(status).end());
  const editor = editorOn(page);
  try {
    await page.goto("/rules/new");
    await editor.button("Sent a form").click();
    await editor.addAction("Send a mail");
    await page.getByLabel("Subject", { exact: true }).fill("Thank you");
    await page.getByLabel("Message", { exact: true }).fill("Hello ");
    await editor.search(editor.button("Insert a value into message"), "First name");
    await expect(page.getByTitle("The message").contentFrame().getByText("Hello Ada")).toBeVisible();
    await editor.button("Remove the action").click();

    await editor.addAction("Call a webhook");
    await page.getByLabel("Address", { exact: true }).fill("crm");
    await expect(page.getByRole("alert").filter({ hasText: "Enter an address that starts with" })).toBeVisible();
    await expect(editor.button("Save and turn on")).toBeDisabled();
    await page.getByLabel("Address", { exact: true }).fill(`${receiver.url}/leads`);
    await editor.button("Send a test").click();
    await expect(page.getByText("Delivered:")).toBeVisible();
    expect(JSON.parse(receiver.requests[0].body).profile.properties.email).toBe("ada@example.com");
    await editor.saveAs("Tell the CRM");

    status = 410;
    await visit(server, "sender", [{ eventType: "form", scope: "shop" }]);
    await expect.poll(() => receiver.requests.length).toBe(2);
    status = 200;
    await page.getByRole("tab", { name: "Activity" }).click();
    await editor.button("Retry").click();
    await expect(page.getByRole("table", { name: "Deliveries" })).toContainText("Delivered");
    expect(receiver.requests).toHaveLength(3);
  } finally {
    receiver.close();
  }
});

test("a rule from the API is explained at its fields and saved back unchanged, and a generated one names its owner", async ({
  page,
  api,
}) => {
  const both = typed("booleanCondition", {
    operator: "and",
    subConditions: [eventIs("signUp"), typed("goalReachedEventCondition", { goalId: "lost-goal" })],
  });
  const actions = [
    typed("addToListsAction", { listIdentifiers: ["lost-list"] }),
    typed("setPropertyAction", { setPropertyName: "properties(rank)", setPropertyValueInteger: "3", note: "kept" }),
  ];
  await api.post("/cxs/rules", { metadata: { id: "odd" }, condition: both, actions });
  await api.post("/cxs/goals", { metadata: { id: "buy", name: "Bought" }, targetEvent: eventIs("purchase") });
  const editor = editorOn(page);
  const panel = page.getByRole("complementary", { name: "Details" });

  await page.goto("/rules/odd");
  await expect(panel.getByText("This rule can never run, as one event cannot be of two types")).toBeVisible();
  await expect(panel.getByText("The goal “lost-goal” does not exist")).toBeVisible();
  await editor.step("Add to a list").click();
  await expect(panel.getByText("The list “lost-list” does not exist")).toBeVisible();
  await editor.step("Set a property").click();
  await expect(panel.getByLabel("Value", { exact: true })).toHaveValue("3");
  await panel.getByText("Runs every time. Priority 0.").click();
  await panel.getByLabel("How often it runs for one person").selectOption("At most once in some days");
  await panel.getByLabel("Priority").fill("-5");
  await editor.button("Save rule").click();
  await expect(page.getByText("Saved “odd”")).toBeVisible();
  const saved = await api.get("/cxs/rules/odd");
  expect([saved.condition, saved.actions, saved.atMostEveryDays, saved.priority]).toEqual([both, actions, 7, -5]);

  await page.goto("/rules/buyTargetEvent");
  await expect(page.getByRole("link", { name: "Bought" })).toHaveAttribute("href", "/goals/buy");
  await expect(editor.step("When")).toBeVisible();
  await expect(editor.button("Add action")).toBeHidden();
});

test("the map shows what a change touches, and a persona what an event sets off", async ({ page, api }) => {
  const orders = { propertyName: "properties.orders", comparisonOperator: "greaterThan", propertyValueInteger: 1 };
  const count = [typed("incrementPropertyAction", { propertyName: "orders" })];
  await api.post("/cxs/segments", {
    metadata: { id: "regulars", name: "Regulars" },
    condition: typed("profilePropertyCondition", orders),
  });
  await api.post("/cxs/rules", {
    metadata: { id: "count", name: "Count orders" },
    condition: eventIs("order"),
    actions: count,
  });
  const joined = typed("segmentEnteredEventCondition", { segmentId: "regulars" });
  await api.post("/cxs/rules", { metadata: { id: "bonus", name: "Bonus" }, condition: joined, actions: count });
  await api.post("/cxs/profiles", { itemId: "eve", properties: { lastName: "Moreau", city: "Bern", orders: 0 } });
  const editor = editorOn(page);

  await page.goto("/map");
  await expect(page.getByText("1 loop")).toBeVisible();
  await editor.search(editor.button("Focus on…"), "Count orders");
  await expect(page.getByRole("region", { name: "What breaks if I change this?" }).getByRole("listitem")).toHaveText([
    /^Orders.*Changed by Count orders/,
    /^Regulars.*Worked out from Orders/,
    /^Bonus.*Set off by Regulars/,
  ]);
  await page.getByRole("button", { name: "Segment: Regulars" }).click();
  await expect(page.getByRole("region", { name: "A loop" }).getByRole("listitem")).toHaveCount(3);

  await page.getByRole("link", { name: "Personas" }).click();
  await editor.button("New persona").click();
  await page.getByLabel("Name", { exact: true }).fill("Shopper");
  await editor.button("No one").click();
  await page.getByRole("combobox", { name: "Find a person" }).fill("Moreau");
  await page.getByRole("option", { name: "Moreau" }).click();
  await editor.button("Create persona").click();
  const properties = page.getByRole("region", { name: "Properties" });
  await expect(properties).toContainText("Bern");
  await expect(properties).not.toContainText("Moreau");
  await editor.button("Edit Orders").click();
  await page.getByLabel("Value", { exact: true }).fill("1");
  await editor.button("Apply").click();
  await editor.button("Play an event").click();
  await editor.choose("Type of event", "order");
  await editor.button("Play").click();
  await expect(page.getByRole("list", { name: "Played events" })).toContainText(
    /Orders: 1 → 2.*Bonus.*Orders: 2 → 3.*Joined “Regulars”/,
  );
  await expect(page.getByRole("region", { name: "Segments" })).toContainText("Regulars");
  await expectAccessible(page);
  await editor.button("Save persona").click();
  await expect(page.getByText("Saved “Shopper”")).toBeVisible();
  expect(await api.get("/cxs/profiles/personas/shopper")).toMatchObject({ properties: { orders: 1 }, segments: [] });
});

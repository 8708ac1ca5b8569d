import { startWebhookReceiver } from "@/test/receivers";
import { AWKWARD_TEXTS } from "@/test/texts";
import { ADMIN, expect, test } from "./support";

const [MARKUP] = AWKWARD_TEXTS;

test("markup from a visitor or a colleague is shown as text", async ({ page, api }) => {
  await api.post("/cxs/profiles", { itemId: "ada", properties: { firstName: MARKUP, [MARKUP]: MARKUP } });
  const events = [
    {
      eventType: "view",
      scope: "shop",
      target: { itemType: "page", itemId: MARKUP, properties: { pageInfo: { pagePath: MARKUP } } },
    },
  ];
  await api.post("/eventcollector", { profileId: "ada", sessionId: "visit", events });
  const parameterValues = { propertyName: "properties.firstName", comparisonOperator: "equals", propertyValue: MARKUP };
  const condition = { type: "profilePropertyCondition", parameterValues };
  await api.post("/cxs/segments", { metadata: { id: "odd", name: MARKUP, description: MARKUP }, condition });

  for (const path of ["/profiles", "/profiles/ada", "/profiles/ada?tab=properties", "/events", "/segments", "/audit"]) {
    await page.goto(path);
    await expect(page.getByRole("main"), path).toContainText(MARKUP);
    await expect(page.locator("img[src=x], b:text-is('bold')")).toHaveCount(0);
  }
});

// These provoke errors in the console, so they use a page of their own.

test("no page runs an inline script that is not its own", async ({ context }) => {
  await context.request.post("/api/sign-in", { data: ADMIN });
  const page = await context.newPage();
  const pages = { "/segments": "Segments", "/segments/absent": "Not found", "/no/such/page": "Not found" };
  for (const [path, heading] of Object.entries(pages)) {
    await page.goto(path);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(heading);
    const ran = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
      return window.ran;
    });
    expect([path, ran]).toEqual([path, undefined]);
  }
});

test("a page of another origin cannot act with the browser's sign-in", async ({ context, server, api }) => {
  await context.request.post("/api/sign-in", { data: ADMIN });
  // On the same host, so that the browser does send the cookie.
  const site = await startWebhookReceiver((response) => response.setHeader("Content-Type", "text/html").end("<p>"));
  const page = await context.newPage();
  await page.goto(site.url);
  const answer = page.waitForResponse("**/api/keys");
  await page.evaluate((url) => {
    const body = JSON.stringify({ name: "Uninvited", role: "administrator" });
    fetch(`${url}/api/keys`, { method: "POST", mode: "no-cors", credentials: "include", body }).catch(() => {});
  }, server.url);
  expect([(await answer).status(), await api.get("/api/keys")]).toEqual([403, []]);
  site.close();
});

import { expect, expectAccessible, test } from "./support";

test("the API reference is searched and read without asking any other host", async ({ page, server }) => {
  const origins = new Set();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  await page.goto("/reference");

  await page.getByRole("searchbox", { name: "Search routes" }).fill("post events/search");
  await expect(page.getByRole("heading", { name: "Segments" })).toBeHidden();
  await page.getByRole("button", { name: "POST /cxs/events/search" }).click();
  await expect(page.getByText("Needs the permission profiles:read.")).toBeVisible();
  await page.getByRole("button", { name: "list: list of Event" }).click();
  await expect(page.getByText("flattenedProperties")).toBeVisible();
  await expectAccessible(page);

  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "OpenAPI" }).click();
  expect((await downloading).suggestedFilename()).toBe("portrait-openapi.json");
  expect([...origins]).toEqual([new URL(server.url).origin]);
});

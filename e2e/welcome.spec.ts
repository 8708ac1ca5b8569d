import { expect, expectAccessible, test } from "./support";

test("from the welcome page through the sample shop to why someone is in a segment, and back to nothing", async ({
  page,
  api,
}) => {
  // The same request as the button's, for fewer customers.
  await page.route("/api/sample", (route) =>
    route.continue(route.request().method() === "POST" ? { postData: { customers: 60 } } : {}),
  );
  await page.goto("/");
  await expect(page.getByRole("link", { name: "Import a file" })).toBeVisible();
  await page.getByRole("button", { name: "Load the sample shop" }).click();
  await expect(page.getByText("Loaded", { exact: true })).toBeVisible({ timeout: 90_000 });
  await expectAccessible(page);

  await test.step("a customer's membership is explained", async () => {
    await page.getByRole("link", { name: "Who left a full cart behind?" }).click();
    await page.getByRole("tab", { name: "Members" }).click();
    await page.getByRole("table", { name: "People" }).getByRole("link").first().click();
    const segments = page.getByRole("region", { name: "Segments" });
    await segments.getByRole("button", { name: "Cart abandoners" }).click();
    await expect(segments).toContainText(/Did Add to cart in the last 14 days/);
    await expect(segments).toContainText(/Did not do Purchase in the last 7 days/);
  });

  await test.step("your own profile follows what you do in the shop", async () => {
    await page.getByRole("link", { name: "Overview" }).click();
    await expect(page.getByRole("region", { name: "Top segments" })).toContainText("Newsletter subscribers");
    await expect(page.getByRole("region", { name: "Running campaigns" })).toContainText("Trail days");
    await page.getByRole("link", { name: "Visit the shop" }).click();
    const shop = page.getByRole("region", { name: "The shop" });
    const membership = (name) => page.getByRole("region", { name: "Segments" }).getByRole("button", { name });

    await shop.getByRole("button", { name: "Dome tent" }).click();
    await expect(membership("Campers")).toBeVisible();
    await shop.getByRole("button", { name: "Add to cart" }).click();
    await expect(membership("Cart abandoners")).toBeVisible();
    await shop.getByRole("button", { name: "Long Way Round" }).click();
    await expect(shop.getByRole("heading", { name: "Still thinking it over?" })).toBeVisible();

    await shop.getByRole("button", { name: "Cart (1)" }).click();
    await shop.getByRole("button", { name: "Place the order" }).click();
    await expect(membership("Recent buyers")).toBeVisible();
    await expect(membership("Cart abandoners")).toBeHidden();

    await shop.getByLabel("First name").fill("Ada");
    await shop.getByLabel("Email").fill("ada@example.com");
    await shop.getByRole("button", { name: "Subscribe" }).click();
    await expect(page.getByRole("region", { name: "Try this" }).getByText(": done")).toHaveCount(4);
    await expect(page.getByRole("complementary").getByText("Ada", { exact: true })).toBeVisible();
    await expectAccessible(page);
  });

  await page.getByRole("link", { name: "Overview" }).click();
  await page.getByRole("button", { name: "Remove the sample" }).click();
  await expect(page.getByRole("button", { name: "Load the sample shop" })).toBeVisible();
  expect([await api.get("/cxs/profiles/count"), await api.get("/cxs/segments")]).toEqual([0, []]);
});

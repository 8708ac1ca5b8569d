import { expect, expectAccessible, test } from "./support";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("a key made in the app works until it is revoked", async ({ page, request }) => {
  await page.goto("/keys");
  await expect(page.getByText("No keys yet")).toBeVisible();
  await page.getByRole("button", { name: "New key" }).click();
  await page.getByLabel("Name").fill("Nightly export");
  await page.getByLabel("Role").selectOption("Marketer");
  await page.getByRole("button", { name: "Create key" }).click();

  await page.getByRole("button", { name: "Copy" }).click();
  await expect(page.getByText("Copied")).toBeVisible();
  const key = await page.evaluate(() => navigator.clipboard.readText());
  const account = () => request.get("/api/account", { headers: { Authorization: `Bearer ${key}` } });
  expect(await (await account()).json()).toMatchObject({ name: "Nightly export", role: "marketer" });
  await page.getByRole("button", { name: "Done" }).click();

  await page.getByRole("button", { name: "Show the secret" }).click();
  await expect(page.getByLabel("Signing secret")).toHaveValue(/^whsec_/);
  await expectAccessible(page);

  await page.getByRole("button", { name: "Revoke Nightly export" }).click();
  await page.getByRole("button", { name: "Revoke key" }).click();
  await expect(page.getByText("No keys yet")).toBeVisible();
  expect((await account()).status()).toBe(401);
});

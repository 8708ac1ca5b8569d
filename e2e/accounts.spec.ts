import type { Page } from "@playwright/test";
import { expect, expectAccessible, test } from "./support";

test.use({ firstRun: true });

async function submit(page: Page, password: string, button: string) {
  await page.getByLabel(/^User ?name/).fill("Ada");
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: button }).click();
}

test("the set-up link makes the first account, which signs out and in again", async ({ page, server }) => {
  await page.goto("/segments");
  await expect(page.getByText("open the set-up link")).toBeVisible();

  await page.goto(server.setupLink);
  await submit(page, "short", "Create account");
  await expect(page.getByText("Use at least 8 characters")).toBeVisible();
  await expectAccessible(page);
  await submit(page, "analytical engine", "Create account");

  await page.getByRole("button", { name: "Account: Ada" }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();

  await page.goto(server.setupLink);
  await expect(page.getByRole("heading", { name: "Portrait is already set up" })).toBeVisible();

  await page.goto("/keys?from=mail");
  await submit(page, "difference engine", "Sign in");
  await expect(page.getByText("password is wrong")).toBeVisible();
  await submit(page, "analytical engine", "Sign in");
  await expect(page).toHaveURL("/keys?from=mail");
});

test("no page is served without a sign-in, whatever the cookie claims", async ({ request }) => {
  for (const path of ["/", "/profiles/ada", "/no/such/page", "/sign-in/extra", "/_next/image"]) {
    const response = await request.get(path, { maxRedirects: 0, headers: { Cookie: "portrait-1.session_token=a.b" } });
    expect([path, response.status()]).toEqual([path, 307]);
    expect(response.headers().location).toMatch(/^\/sign-in/);
  }
  const signIn = await request.get("/sign-in");
  expect(signIn.headers()["content-security-policy"]).toContain("frame-ancestors 'none'");
});

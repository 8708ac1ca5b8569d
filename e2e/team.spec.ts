import { startMailReceiver } from "@/test/receivers";
import { expect, expectAccessible, test } from "./support";

async function takeLink(page) {
  const link = await page.getByLabel("Link").inputValue();
  await page.getByRole("button", { name: "Done" }).click();
  return link;
}

test("someone who is invited joins, and sees only what their role allows", async ({ page, browser, server, api }) => {
  await api.post("/cxs/profiles", { itemId: "ada", properties: { firstName: "Ada" } });
  await api.post("/cxs/segments", {
    metadata: { id: "all", name: "Everyone" },
    condition: { type: "matchAllCondition" },
  });

  await page.goto("/team");
  await page.getByRole("button", { name: "Invite someone" }).click();
  await page.getByLabel("Email").fill("grace@example.com");
  await page.getByRole("dialog").getByLabel("Role").selectOption("Viewer");
  await page.getByRole("button", { name: "Invite", exact: true }).click();
  const invitation = await takeLink(page);
  await expect(page.getByRole("table", { name: "Invitations" })).toContainText("grace@example.com");
  await expectAccessible(page);

  const grace = await browser.newPage({ baseURL: server.url });
  await grace.goto(invitation);
  await expect(grace.getByText("admin invited you as a viewer")).toBeVisible();
  await grace.getByLabel("Password").fill("compilers!");
  await grace.getByRole("button", { name: "Create account" }).click();
  await grace.getByRole("link", { name: "Profiles", exact: true }).click();
  await expect(grace.getByRole("link", { name: "Ada" })).toBeVisible();
  await expect(grace.getByRole("button", { name: /Export|Add a person/ })).toHaveCount(0);
  await expect(grace.getByRole("link", { name: "Settings" })).toHaveCount(0);
  await grace.goto("/segments/all");
  await expect(grace.getByLabel("Name")).not.toBeEditable();
  await grace.goto("/team");
  await expect(grace.getByText("Your role cannot use this page")).toBeVisible();
  await grace.goto(invitation);
  await expect(grace.getByText("This link no longer works")).toBeVisible();
  await grace.close();
});

test("a member gets another role and a new password, and the audit log tells of it", async ({
  page,
  browser,
  server,
  api,
}) => {
  const { url } = await api.post("/api/team/invitations", { email: "alan@example.com", role: "viewer" });
  await api.post("/api/join", {
    token: new URL(url).searchParams.get("token"),
    username: "alan",
    password: "compilers!",
  });
  await api.post("/cxs/lists", { metadata: { id: "guests", name: "Guests" } });
  const alan = await browser.newPage({ baseURL: server.url });

  await page.goto("/team");
  await page.getByLabel("Role of alan").selectOption("Marketer");
  await page.getByRole("button", { name: "Change role" }).click();
  await page.getByRole("button", { name: "Actions for alan" }).click();
  await page.getByRole("menuitem", { name: "Reset password" }).click();
  await alan.goto(await takeLink(page));
  await alan.getByLabel("Password").fill("nanoseconds");
  await alan.getByRole("button", { name: "Save password" }).click();

  await alan.getByRole("button", { name: "Account: alan" }).click();
  await alan.getByRole("menuitem", { name: "Change password" }).click();
  await alan.getByLabel("Current password").fill("compilers!");
  await alan.getByLabel("New password").fill("a third password");
  await alan.getByRole("button", { name: "Change password" }).click();
  await expect(alan.getByRole("dialog").getByRole("alert")).toHaveText("This is not your current password");
  await alan.getByLabel("Current password").fill("nanoseconds");
  await alan.getByRole("button", { name: "Change password" }).click();
  await alan.getByRole("link", { name: "Profiles", exact: true }).click();
  await expect(alan.getByRole("button", { name: "Add a person" })).toBeVisible();
  await alan.close();

  await page.getByRole("link", { name: "Audit log" }).click();
  await expect(page.getByRole("row", { name: "Changed the role of alan" })).toContainText("From viewer to marketer");
  await page.getByLabel("Kind of entry").selectOption("Changes");
  await expect(page.getByRole("row", { name: "alan" })).toHaveCount(0);
  await expect(page.getByRole("link", { name: "Guests" })).toHaveAttribute("href", "/lists/guests");
});

test("an administrator sets the mail server and the allowed origins", async ({ page, request }) => {
  const smtp = await startMailReceiver();
  await page.goto("/settings");
  await page.getByRole("button", { name: "Add a mail server" }).click();
  await page.getByLabel("Host").fill("127.0.0.1");
  await page.getByLabel("Encryption").selectOption("None");
  await page.getByLabel("Port", { exact: true }).fill(new URL(smtp.url).port);
  await page.getByLabel("Sender").fill("Shop <hello@example.com>");
  await page.getByRole("button", { name: "Save mail server" }).click();
  await page.getByRole("button", { name: "Send a test" }).click();
  await page.getByLabel("To", { exact: true }).fill("ada@example.com");
  await page.getByRole("button", { name: "Send", exact: true }).click();
  await expect(page.getByText("The mail server took the mail")).toBeVisible();
  expect(smtp.mails.map(({ recipients }) => recipients)).toEqual([["ada@example.com"]]);
  smtp.close();

  await page.getByRole("button", { name: "Limit the origins" }).click();
  const origins = page.getByRole("textbox", { name: "Origins" });
  await origins.fill("shop.example");
  await page.getByRole("button", { name: "Save origins" }).click();
  await expect(page.getByText('"shop.example" is not an origin')).toBeVisible();
  await origins.fill("https://shop.example/");
  await page.getByRole("button", { name: "Save origins" }).click();
  await expect(page.getByRole("button", { name: "Change the origins" })).toBeVisible();
  const statusFrom = async (Origin) =>
    (await request.get("/context.json?sessionId=s", { headers: { Origin } })).status();
  expect([await statusFrom("https://shop.example"), await statusFrom("https://other.example")]).toEqual([200, 403]);
});

import pg from "pg";
import { expect, expectAccessible, test } from "./support";

test.use({ serverEnv: { PORTRAIT_LOG_LEVEL: "debug" } });

test("the system page shows jobs and traffic, and says what is stuck", async ({ page, api, server }) => {
  await api.post("/context.json?from=secret", { sessionId: "visit", events: [{ eventType: "view" }] });
  await page.goto("/");
  await page.getByRole("link", { name: "System" }).click();

  await expect(page.getByText("All is well")).toBeVisible();
  await expect(page.getByRole("row", { name: /Keep segments and scores current/ })).toContainText("OK");
  await expect(page.locator("dl", { hasText: "Events tracked" }).getByRole("definition").first()).toHaveText("1");
  await expectAccessible(page);

  const database = new pg.Client(server.databaseUrl);
  await database.connect();
  await database.query(`INSERT INTO bulk_changes (id, filter, change, author, total, error, created_at)
    VALUES ('stuck', '{}', '{}', 'admin', 1, 'The list is gone', now())`);
  await database.end();
  await page.reload();
  await expect(page.getByText("Needs attention")).toBeVisible();
  await expect(page.getByText("Bulk changes: 1 failed at the last try.")).toBeVisible();

  const metrics = await (await page.request.get("/api/system/metrics")).text();
  expect(metrics).toContain('portrait_request_duration_seconds_count{area="tracking",status="200"} 1\n');
  expect(server.output.all).toContain('"path":"/context.json","status":200');
  expect(server.output.all).not.toContain("from=secret");
});

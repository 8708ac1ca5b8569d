import { readFileSync } from "node:fs";
import path from "node:path";
import { ADMIN, expect, REAL_DATA, test } from "./support";
import { builderOn } from "./support/builder";

/** From an empty store to a member of "age 30 to 39 and marital is not married". */
async function firstSegment(page, server, csv, expected) {
  await page.goto(server.setupLink);
  await page.getByLabel("Username").fill(ADMIN.username);
  await page.getByLabel("Password", { exact: true }).fill(ADMIN.password);
  await page.getByRole("button", { name: "Create account" }).click();

  await page.getByRole("navigation").getByRole("link", { name: "Imports" }).click();
  await page.waitForURL("/imports");
  await page.getByRole("link", { name: "Import a file" }).first().click();
  await page.getByLabel("Choose a file").setInputFiles({ name: "customers.csv", mimeType: "text/csv", buffer: csv });
  await page.getByRole("button", { name: "Import", exact: true }).click();
  await page.getByRole("link", { name: "Build a segment" }).click();

  const builder = builderOn(page);
  await builder.add("age", "between", "30", "39");
  await builder.add("marital", "is not");
  await page.getByRole("option", { name: /^married/ }).click();
  await expect(builder.row("Marital is not married")).toContainText("includes people with no marital");
  await builder.expectCount(expected);
  await builder.saveAs("Unmarried thirties");
  await expect(page).toHaveURL("/segments/unmarried-thirties");

  await page.getByRole("tab", { name: "Members" }).click();
  await expect(page.getByRole("status").filter({ hasText: `${expected} people` })).toBeVisible();
  await page.getByRole("table", { name: "People" }).getByRole("link").first().click();
  await page.waitForURL("/profiles/*");
  await expect(page.getByText("Unmarried thirties", { exact: true }).first()).toBeVisible();
}

test.use({ firstRun: true });

test("from an empty store to a member of a segment", async ({ page, server }) => {
  const people = [29, 30, 35, 39, 40].flatMap((age) =>
    ["married", "single", "divorced"].map((marital) => `${age};"${marital}"`),
  );
  await firstSegment(page, server, Buffer.from(['"age";"marital"', ...people].join("\n")), 6);
});

test.describe("on real customers", () => {
  test.skip(!REAL_DATA, "PORTRAIT_REAL_DATA names no folder of real files");
  // Other settings give this test an empty store of its own.
  test.use({ serverEnv: { TZ: "UTC" } });

  /** In the order of the file's answers, after the first two. A list in a list is an "any" group. */
  const QUESTIONS = [
    [["y", "is", "yes"]],
    [["balance", "less than", "0"]],
    [
      ["balance", "at least", "1000"],
      ["housing", "is", "no"],
      ["loan", "is", "no"],
    ],
    [["job", "any of", "admin.\nmanagement\ntechnician"]],
    [
      [
        ["job", "is", "unknown"],
        ["education", "is", "unknown"],
      ],
    ],
    [["pdays", "between", "0", "180"]],
    [
      [
        ["job", "is", "retired"],
        ["age", "at least", "60"],
      ],
      ["y", "is", "no"],
    ],
    [
      ["month", "is", "may"],
      ["campaign", "at least", "3"],
      ["contact", "is not", "unknown"],
    ],
  ];

  test("every known answer is reached in the builder", async ({ page, server }) => {
    const read = (name) => readFileSync(path.join(REAL_DATA, name));
    const [total, unmarried, ...others] = JSON.parse(read("answers.json"))
      .filter(({ file }) => file === "bank.csv")
      .map(({ answer }) => answer);
    expect([unmarried, others.length]).toEqual([785, QUESTIONS.length]);
    await firstSegment(page, server, read("bank.csv"), unmarried);

    const builder = builderOn(page);
    await page.goto("/segments/new");
    for (const [index, rows] of QUESTIONS.entries()) {
      for (const row of rows) {
        if (!Array.isArray(row[0])) await builder.add(...row);
        else {
          await builder.addGroup(...row[0]);
          await builder.addTo(builder.row("Group: any of these"))(...row[1]);
        }
      }
      await builder.expectCount(others[index]);
      await expect(page.getByText(`of ${total.toLocaleString("en")} profiles · exact`)).toBeVisible();
      for (const _ of rows) await page.getByRole("button", { name: /^Move/ }).first().press("Delete");
    }
  });
});

import { mkdtemp, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { openCxs } from "@/test/cxs";
import { runCommandLine } from ".";
import { UsageError } from "./command";

const terminal = vi.hoisted(() => ({ said: [], typed: "" }));
vi.mock("./terminal", async (original) => ({
  ...(await original()),
  say: (line) => terminal.said.push(line),
  askSecret: async () => terminal.typed,
}));

const shop = await openCxs({ now: Date.now() });
const folder = await mkdtemp(path.join(tmpdir(), "portrait-test-"));
afterAll(() => Promise.all([shop.close(), rm(folder, { recursive: true })]));
vi.stubEnv("DATABASE_URL", shop.portrait.db.url);

/** Runs a command line in which @ stands for the test's folder, and gives all that it said. */
async function portrait(line, typed = "") {
  Object.assign(terminal, { said: [], typed });
  vi.spyOn(console, "log").mockImplementation((text) => terminal.said.push(text));
  await runCommandLine(line.split(" ").map((word) => word.replace(/^@/, `${folder}/`)));
  return terminal.said.join("\n");
}
const textOf = (name) => readFile(path.join(folder, name), "utf8");

test("the help and the manual have every command", async () => {
  const names = [...(await portrait("--help")).matchAll(/^ {2}([a-z]+(?: [a-z]+)?)/gm)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(["start", "import", "export", "backup", "restore", "user reset"]));
  const manual = await readFile("docs/operating.md", "utf8");
  for (const name of names) {
    expect(await portrait(`${name} --help`)).toContain(`Usage: portrait ${name}`);
    expect(manual).toContain(`\`portrait ${name}`);
  }
});

test.each([
  ["stop", "There is no command 'stop'"],
  ["user", "Expected portrait user create USERNAME or portrait user reset USERNAME"],
  ["restore", "FILE is missing. See portrait restore --help"],
  ["backup a b", "Unexpected argument 'b'"],
  ["import a.csv --id", "Unknown option '--id'. See"],
  ["import a.csv --date-order ymd", "--date-order: Invalid option"],
  ["migrate --from ftp://old", "--from: Expected an address"],
  ["migrate --from http://127.0.0.1:1", "Name the account"],
])("portrait %s is refused with its cause", async (line, cause) => {
  const error = await portrait(line).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(cause);
});

test("a file goes in, a segment follows, and its members come out", async () => {
  const adults = { propertyName: "properties.age", comparisonOperator: "greaterThan", propertyValueInteger: 17 };
  const condition = { type: "profilePropertyCondition", parameterValues: adults };
  await shop.post("/segments", { metadata: { id: "adults" }, condition });
  await writeFile(path.join(folder, "in.csv"), "No,Age,Joined\nada,36,01/02/2020\nbob,12,\ncy,old,\n");

  await expect(portrait("import @none.csv")).rejects.toThrow(/^Cannot read .*none.csv: no such file/);
  await expect(portrait("import @in.csv --id-column Id")).rejects.toThrow('--id-column: The file has no column "Id"');
  await expect(portrait("import @in.csv")).rejects.toThrow("Add --date-order dmy or --date-order mdy");
  const said = await portrait("import @in.csv --id-column No --date-order dmy --rejected @rejected.csv");
  expect(said).toContain("Imported 2 rows (2 created, 0 updated, 0 unchanged) and rejected 1");
  expect(await textOf("rejected.csv")).toContain("cy,old,,4,");

  await portrait("export profiles @out.csv --segment adults --columns itemId,age");
  expect((await textOf("out.csv")).trim().split(/\r?\n/)).toEqual(["itemId,age", "ada,36"]);
  expect((await stat(path.join(folder, "out.csv"))).mode & 0o777).toBe(0o600);
  await expect(portrait("export profiles @out.csv --segment none")).rejects.toThrow("none");
  expect((await readdir(folder)).sort()).toEqual(["in.csv", "out.csv", "rejected.csv"]);
  expect(await shop.portrait.db.prisma.auditEntry.count({ where: { category: "export" } })).toBe(1);

  await portrait("export definitions @bundle.json");
  await shop.delete("/segments/adults");
  expect(await portrait("import @bundle.json --kind definitions")).toContain('new segment "adults"');
  expect(await shop.get("/segments/adults/count")).toBe(1);
});

test("an account is made and given a new password", async () => {
  const roleOf = async (password) =>
    (await shop.send("GET", "/api/account", undefined, { Authorization: `Basic ${btoa(`ada:${password}`)}` })).body
      .role;
  await expect(portrait("user create ada", "short")).rejects.toThrow("at least 8 characters");
  await portrait("user create ada --role marketer", "the first one");
  await expect(portrait("user reset bob", "the second one")).rejects.toThrow("There is no account named bob");
  await portrait("user reset ada", "the second one");
  expect([await roleOf("the first one"), await roleOf("the second one")]).toEqual([undefined, "marketer"]);
});

import sql from "sql-template-tag";
import { afterAll, beforeEach, expect, test } from "vitest";
import { openImporter } from "@/test/imports/importer";
import { countWaitingForLocks } from "@/test/postgres";
import { expireImports, forgetInImports } from "./history";
import { runNextImport } from "./run";

const store = await openImporter();
const { portrait } = store;
const { prisma } = portrait.db;
afterAll(store.close);
beforeEach(store.clear);

const ROWS = 5100;
const EVENTS = `Customer ID,Date\n${Array.from({ length: ROWS }, (_, row) => `c${row % 50},2024-01-01\n`).join("")}`;
const start = (file, options = {}) => store.importFile(file, { wait: "false", ...options });
const running = () => new AbortController().signal;

/** Works as a process does that is told to stop while it stores its first batch. */
function runOneBatch() {
  let asked = 0;
  return runNextImport(portrait, Object.defineProperty(running(), "aborted", { get: () => asked++ > 0 }));
}

test("an import that was stopped goes on where it was, also in two processes at once, and then drops its file", async () => {
  const { id, code } = await start(EVENTS, { kind: "events" });
  expect(code).toBe(202);
  await runOneBatch();
  const { status, rowsDone } = await store.call("GET", `/api/imports/${id}`);
  expect([status, rowsDone > 0, rowsDone < ROWS]).toEqual(["running", true, true]);

  await Promise.all([runNextImport(portrait, running()), runNextImport(portrait, running())]);
  const report = await store.finish(id);
  expect(report).toMatchObject({ status: "done", imported: ROWS, created: 50, unchanged: 0 });
  expect([await prisma.event.count(), await prisma.importChunk.count()]).toEqual([ROWS, 0]);
  expect(JSON.stringify(report)).not.toContain('"c1"');
});

test("a cancelled import keeps the rows that are in, and takes no more", async () => {
  const { id } = await start(EVENTS, { kind: "events" });
  await runOneBatch();
  await store.call("POST", `/api/imports/${id}/cancel`);
  const { status, imported } = await store.finish(id);
  expect([status, imported < ROWS, await prisma.event.count()]).toEqual(["cancelled", true, imported]);
});

test("a write that lands between the import's read and its own write is not lost", async () => {
  await store.importFile("id,city\nann,Nice\n");
  const { id } = await start("id,city\nann,Lyon\n");
  const { finished } = await portrait.db.transaction(async ({ query }) => {
    await query(sql`UPDATE profiles SET properties = properties || '{"kids": 2}', version = version + 1`);
    const finished = store.finish(id);
    await expect.poll(() => countWaitingForLocks(portrait.db.url), { timeout: 10_000 }).toBeGreaterThan(0);
    return { finished };
  });
  expect(await finished).toMatchObject({ status: "done", updated: 1 });
  expect((await store.profile("ann")).properties).toEqual({ city: "Lyon", kids: 2 });
});

test("abandoned files go after a day, and rejected rows after a week", async () => {
  const { id } = await store.importFile("id,city\n,Nice\n", { idColumn: "id" });
  await store.send("POST", "/api/imports/drafts", "id,city\nann,Nice\n");
  store.clock.advance({ days: 2 });
  await expireImports(portrait);
  expect([await prisma.importChunk.count(), await prisma.importRejection.count()]).toEqual([0, 1]);

  store.clock.advance({ days: 6 });
  await expireImports(portrait);
  expect(await store.call("GET", `/api/imports/${id}`)).toMatchObject({ rejected: 1, errors: [] });
});

test("forgetting a person removes the rejected rows and the waiting files that name them, and no others", async () => {
  const { id } = await store.importFile("id,note\n,Write to Ann@example.com\n,7\n,77\n", { idColumn: "id" });
  await store.send("POST", "/api/imports/drafts?fileName=with-ann", "email\nann@example.com\n");
  await store.send("POST", "/api/imports/drafts?fileName=without", "email\nbob@example.com\n");
  await forgetInImports(portrait, ["7", "ann@example.com"]);
  expect((await store.call("GET", `/api/imports/${id}`)).errors.map(({ line }) => line)).toEqual([4]);
  expect((await prisma.import.findMany({ where: { status: "draft" } })).map(({ fileName }) => fileName)).toEqual([
    "without",
  ]);
});

import { PassThrough, Readable, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import sql, { raw } from "sql-template-tag";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { openCxs, pageView } from "@/test/cxs";
import { createTestDatabase } from "@/test/database";
import { migrate, readMigrations } from "../migrate";
import { writeBackup } from "./dump";
import { BackupReader, END_OF_TABLE } from "./format";
import { openBackup, restoreBackup } from "./restore";

async function backUp(db) {
  const file = new PassThrough();
  const [bytes] = await Promise.all([buffer(file), writeBackup(db, file, { version: "1.2.3" })]);
  return bytes;
}

const restore = async (db, bytes, options = {}) => restoreBackup(db, await openBackup(Readable.from([bytes])), options);

async function database(options = { migrated: false }) {
  const { db, close } = await createTestDatabase(options);
  onTestFinished(close);
  return db;
}

/** Every row, index, constraint and sequence, found without the code under test. */
async function contentsOf(db) {
  const tables = await db.query(sql`
    SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'`);
  const rows = {};
  for (const { name } of tables) rows[name] = await db.query(sql`SELECT t::text FROM ${raw(name)} t ORDER BY 1`);
  const structure = await db.query(sql`
    SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
    UNION ALL SELECT tgname || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT sequencename || last_value FROM pg_sequences WHERE schemaname = 'public' ORDER BY 1`);
  return { rows, structure };
}

const shop = await openCxs();
afterAll(shop.close);
const AWKWARD = "tab\t line\n\\.\n \\N 'quote' 😀";
await shop.post("/segments", { metadata: { id: "all" }, condition: { type: "matchAllCondition" } });
await shop.post("/profiles", { itemId: "ada", properties: { note: AWKWARD, share: 0.1 + 0.2 } });
await shop.track("ada", "visit", pageView(AWKWARD));
await shop.portrait.ruleCounter.flush();
const backup = await backUp(shop.portrait.db);
const original = await contentsOf(shop.portrait.db);

test("a restore brings back every table, index and sequence", async () => {
  const db = await database();
  const { rows } = await restore(db, backup);
  expect(rows).toMatchObject({ profiles: 1, events: 1, memberships: 1 });
  expect(Object.keys(rows).sort()).toEqual(Object.keys(original.rows).sort());
  expect(await contentsOf(db)).toEqual(original);
  expect(await migrate(db)).toEqual([]);
});

test("a backup is of one moment, and holds up no visitor", async () => {
  const { db } = shop.portrait;
  // A visitor comes between the backup's first look at the data and its first table.
  const visited = (transaction) => async (statement) => {
    const rows = await transaction.query(statement);
    if (statement.text.includes("pg_sequences")) await shop.track("latecomer", "late", pageView("/"));
    return rows;
  };
  const watched = { ...db, transaction: (work) => db.transaction((t) => work({ ...t, query: visited(t) })) };
  const { rows } = await writeBackup(watched, new PassThrough().resume(), { version: "1" });
  expect(rows).toMatchObject({ profiles: 1, sessions: 1, events: 1 });
  expect(await db.prisma.profile.count()).toBe(2);
});

test("a database in use is replaced only on request, whole or not at all, and other programs' tables stay", async () => {
  const db = await database({ migrated: true });
  await db.pool.query("INSERT INTO profiles (id) VALUES ('kept'); CREATE TABLE invoices AS SELECT 7 AS total");
  const before = await contentsOf(db);
  const text = gunzipSync(backup);
  const flipped = Buffer.from(backup);
  flipped[flipped.length - 6] ^= 1;

  await expect(restore(db, backup)).rejects.toThrow("already holds a Portrait. Add --replace");
  for (const damaged of [backup.subarray(0, -20), gzipSync(text.subarray(0, -3))]) {
    await expect(restore(db, damaged, { replace: true })).rejects.toThrow(/is damaged .* Nothing was changed/);
  }
  await expect(restore(db, flipped, { replace: true })).rejects.toThrow(/is damaged|not a backup/);
  expect(await contentsOf(db)).toEqual(before);

  await restore(db, backup, { replace: true });
  expect((await contentsOf(db)).rows).toEqual({ ...original.rows, invoices: [{ t: "(7)" }] });
  expect(gunzipSync(await backUp(db)).toString()).not.toContain("invoices");
});

test("nothing is restored under a running Portrait", async () => {
  await expect(restore(shop.portrait.db, backup, { replace: true })).rejects.toThrow("A Portrait is running");
});

test("an older database is backed up as it is, and upgraded by the restore; a newer one is refused", async () => {
  const [db, [first, ...later]] = await Promise.all([database(), readMigrations()]);
  await expect(backUp(db)).rejects.toThrow("holds no Portrait");
  await migrate(db, [first]);
  await db.query(sql`INSERT INTO profiles (id) VALUES ('old')`);
  const old = await backUp(db);
  expect(await migrate(db)).toEqual(later.map(({ name }) => name));

  await restore(db, old, { replace: true });
  expect(await migrate(db)).toEqual([]);
  expect(await db.prisma.profile.findMany()).toMatchObject([{ id: "old" }]);

  await migrate(db, [first, ...later, { name: "9999_future", script: "SELECT 1" }]);
  await expect(backUp(db)).rejects.toThrow("database is from a newer version");
  await expect(restore(db, old, { replace: true })).rejects.toThrow("database is from a newer version");
  const fromFuture = gzipSync(gunzipSync(old).toString().replace(first.name, "9999_future"));
  await expect(restore(db, fromFuture)).rejects.toThrow("backup is from a newer version of Portrait (1.2.3)");
});

test.each([[""], ["id,name\n1,Ada\n"], [gzipSync("{}\n")]])("what is no backup is told so", async (bytes) => {
  await expect(openBackup(Readable.from([Buffer.from(bytes)]))).rejects.toThrow("This is not a backup");
});

test("a disk that fills up fails the backup", async () => {
  const db = await database({ migrated: true });
  await db.query(sql`INSERT INTO profiles (id) SELECT md5(n::text) FROM generate_series(1, 30000) n`);
  const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error("No space left")) });
  await expect(writeBackup(db, full, { version: "1" })).rejects.toThrow("No space left");
  expect(await db.prisma.profile.count()).toBe(30_000);
});

test("tables are told apart wherever the chunks are cut", async () => {
  const rows = fc.array(fc.constantFrom("\n", "a\n", "\\\\.\n", ".\n", "\\N\n")).map((lines) => lines.join(""));
  const property = fc.asyncProperty(fc.array(rows), fc.integer({ min: 1, max: 9 }), async (tables, size) => {
    const text = `{}\n${tables.map((table) => table + END_OF_TABLE).join("")}`;
    const chunks = text.match(new RegExp(`.{1,${size}}`, "gs")).map((chunk) => Buffer.from(chunk));
    const reader = new BackupReader(Readable.from(chunks));
    expect(await reader.firstLine()).toBe("{}");
    for (const table of tables) expect(String(await buffer(reader.nextTable()))).toBe(table);
    await reader.expectEnd();
  });
  await fc.assert(property, { seed: 1 });
});

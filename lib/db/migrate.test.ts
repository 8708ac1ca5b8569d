import sql from "sql-template-tag";
import { expect, onTestFinished, test } from "vitest";
import { createTestDatabase } from "@/test/database";
import { migrate, readMigrations } from "./migrate";

const first = { name: "0001_first", script: "CREATE TABLE a (id int)" };
const second = { name: "0002_second", script: "CREATE TABLE b (id int)" };
const third = { name: "0003_third", script: "CREATE TABLE c (id int)" };

async function emptyDatabase() {
  const { db, close } = await createTestDatabase({ migrated: false });
  onTestFinished(close);
  const tables = async () =>
    (await db.query(sql`SELECT tablename FROM pg_tables WHERE tablename IN ('a', 'b', 'c') ORDER BY 1`)).map(
      (row) => row.tablename,
    );
  return { db, tables };
}

test("processes that start together apply each migration once", async () => {
  const { db } = await emptyDatabase();
  const applied = await Promise.all([migrate(db), migrate(db), migrate(db)]);
  expect(applied.flat().sort()).toEqual((await readMigrations()).map(({ name }) => name));
  expect(await db.prisma.workspace.count()).toBe(1);
});

test("a migration is applied even when later ones already are", async () => {
  const { db } = await emptyDatabase();
  await migrate(db, [first, third]);
  expect(await migrate(db, [first, second, third])).toEqual([second.name]);
});

test("a failing migration leaves nothing behind and can be run again", async () => {
  const { db, tables } = await emptyDatabase();
  const broken = { ...second, script: `${second.script}; SELECT 1 / 0` };
  await expect(migrate(db, [first, broken])).rejects.toThrow("0002_second failed and was undone: division by zero");
  expect(await tables()).toEqual(["a"]);
  expect(await migrate(db, [first, second])).toEqual([second.name]);
});

test("a database from a newer version is refused untouched", async () => {
  const { db, tables } = await emptyDatabase();
  await migrate(db, [first, third]);
  await expect(migrate(db, [first, second])).rejects.toThrow("newer version of Portrait");
  expect(await tables()).toEqual(["a", "c"]);
});

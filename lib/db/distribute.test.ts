import sql from "sql-template-tag";
import { expect, onTestFinished, test } from "vitest";
import { createTestDatabase } from "@/test/database";
import { isOnCitus } from "@/test/postgres";
import { distribute, distributeNewTables, shardedTables } from "./distribute";
import { migrate, readMigrations } from "./migrate";
import { readProfile } from "./people/read";
import { personTables } from "./privacy/tables";
import { installRoutines } from "./routines";

async function unshardedDatabase() {
  const { db, close } = await createTestDatabase({ migrated: false });
  onTestFinished(close);
  await migrate(db);
  return db;
}

test.skipIf(isOnCitus())("a database without Citus is refused, and starts as ever", async () => {
  const { db, close } = await createTestDatabase();
  onTestFinished(close);
  await expect(distribute(db)).rejects.toThrow("does not have Citus");
  await distributeNewTables(db);
  expect(await shardedTables(db)).toEqual([]);
});

test.runIf(isOnCitus())(
  "people who are already stored move to the workers, and a later table follows them",
  async () => {
    const db = await unshardedDatabase();
    await installRoutines(db);
    await db.query(sql`
    INSERT INTO profiles (id, properties) SELECT 'p' || n, '{"city": "Zürich"}' FROM generate_series(1, 100) n;
    INSERT INTO memberships SELECT id, 'all', now() FROM profiles;
    INSERT INTO aliases (id, profile_id, client_id) VALUES ('ada', 'p7', 'shop')`);

    const { tables, shards, workers } = await distribute(db, 6);
    expect(shards).toBe(6);
    expect(await readProfile(db, "ada")).toMatchObject({ itemId: "p7", segments: ["all"] });
    expect(
      await db.query(sql`SELECT id FROM profiles WHERE portrait_text(properties -> 'city') = 'zurich'`),
    ).toHaveLength(100);
    const holders = sql`SELECT DISTINCT nodename, nodeport FROM citus_shards WHERE table_name = 'events'::regclass`;
    expect(await db.query(holders)).toHaveLength(workers);
    const left = (await personTables(db)).map(({ name }) => name).filter((name) => !tables.includes(name));
    expect(left).toEqual(["import_matches", "refused_events"]);
    expect(await distribute(db)).toEqual({ tables: [], shards, workers });

    const script = 'CREATE TABLE notes (profile_id text COLLATE "C", id int, PRIMARY KEY (profile_id, id))';
    await migrate(db, [...(await readMigrations()), { name: "9999_notes", script }]);
    await distributeNewTables(db);
    expect(await shardedTables(db)).toContain("notes");
    expect(await db.query(sql`SELECT id FROM notes WHERE profile_id IN (SELECT id FROM profiles)`)).toEqual([]);
  },
);

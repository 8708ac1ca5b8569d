import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";
import sql from "sql-template-tag";
import { afterAll, expect, test } from "vitest";
import { createTestDatabase } from "@/test/database";

const { db, close } = await createTestDatabase();
afterAll(close);

// Node 20 cannot import WebAssembly as a module, which is what the package's own entry point does.
const wasmFile = `${createRequire(import.meta.url)
  .resolve("@prisma/schema-engine-wasm/schema_engine_bg")
  .slice(0, -2)}wasm`;
const { instance } = await WebAssembly.instantiate(readFileSync(wasmFile), { "./schema_engine_bg.js": bindings });
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

const schemaFiles = readdirSync("prisma/schema").map((name) => ({
  path: name,
  content: readFileSync(`prisma/schema/${name}`, "utf8"),
}));

// The engine reads the catalog, whose "char" columns the adapter refuses unless they pass for text.
const query = db.pool.query.bind(db.pool);
db.pool.query = async (...args) => {
  const result = await query(...args);
  for (const field of result.fields) {
    if (field.dataTypeID === pg.types.builtins.CHAR) field.dataTypeID = pg.types.builtins.TEXT;
  }
  // It cannot read CHECK and NOT NULL constraints that way. A schema has none of the first, and columns tell the second.
  if (result.fields.some(({ name }) => name === "constraint_type")) result.rows = [];
  return result;
};

/** The SQL that would bring the migrated database in line with these schema files. */
async function missingSql(files) {
  const engine = await bindings.SchemaEngine.new(
    { datamodels: files.map(({ path, content }) => [path, content]) },
    () => {},
    bindMigrationAwareSqlAdapterFactory(new PrismaPg(db.pool)),
  );
  const { stdout } = await engine.diff({
    from: { tag: "schemaDatasource", files, configDir: "." },
    to: { tag: "schemaDatamodel", files },
    script: true,
    exitCode: null,
    filters: { externalTables: [], externalEnums: [] },
  });
  return stdout.replace(/^--.*/gm, "").trim();
}

test("the migrations build exactly the Prisma schema", async () => {
  expect(await missingSql(schemaFiles)).toBe("");
});

test("a model without a migration is noticed", async () => {
  const extra = { path: "extra.prisma", content: "model Extra {\n  id Int @id\n}" };
  expect(await missingSql([...schemaFiles, extra])).toContain('CREATE TABLE "Extra"');
});

test("every profile id has the same collation, or joins on it could not use an index", async () => {
  const others = await db.query(sql`
    SELECT table_name FROM information_schema.columns
    WHERE table_schema = 'public' AND collation_name IS DISTINCT FROM 'C'
      AND (column_name = 'profile_id' OR (table_name, column_name) = ('profiles', 'id'))`);
  expect(others).toEqual([]);
});

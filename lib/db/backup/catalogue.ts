// What the database holds is read from PostgreSQL's catalogue, so a new table needs no change here.
import sql from "sql-template-tag";
import type { Queryable } from "../database";
import type { Migration } from "../migrate";

/** Names are quoted where SQL needs it. */
export interface Table {
  name: string;
  columns: string[];
}

const CREATED = /\b(?:TABLE|TYPE|FUNCTION|SEQUENCE|VIEW|RENAME\s+TO)\s+(?:IF\s+NOT\s+EXISTS\s+)?"?(\w+)/gi;

/** The schema may hold another program's tables too. Portrait's are those that its migrations name. */
const ownNames = (migrations: Migration[]) =>
  migrations.flatMap(({ script }) => [...script.matchAll(CREATED)].map(([, name]) => name));

const SCHEMA = sql`(SELECT oid FROM pg_namespace WHERE nspname = current_schema())`;

export const readTables = (db: Queryable, migrations: Migration[]) =>
  db.query<Table>(sql`
    SELECT quote_ident(relname) AS name, ARRAY(
      SELECT quote_ident(attname) FROM pg_attribute
      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
    FROM pg_class c
    WHERE relnamespace = ${SCHEMA} AND relkind = 'r' AND relname = ANY (${ownNames(migrations)}::text[])
    ORDER BY relname`);

/** The last value of each sequence that has given one. */
export async function readSequences(db: Queryable): Promise<Record<string, string>> {
  const rows = await db.query<{ name: string; value: string }>(sql`
    SELECT sequencename::text AS name, last_value::text AS value FROM pg_sequences
    WHERE schemaname = current_schema() AND last_value IS NOT NULL`);
  return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
}

export async function writeSequences(db: Queryable, values: Record<string, string>, tables: Table[]): Promise<void> {
  await db.query(sql`
    SELECT setval(s.oid, value::bigint) FROM json_each_text(${JSON.stringify(values)}::json)
    JOIN pg_class s ON s.relname = key AND s.relkind = 'S' AND s.relnamespace = ${SCHEMA}
    JOIN pg_depend d ON d.classid = 'pg_class'::regclass AND d.objid = s.oid AND d.refobjid = ANY (${oidsOf(tables)})`);
}

const oidsOf = (tables: Table[]) => sql`${tables.map(({ name }) => name)}::text[]::regclass[]::oid[]`;

/** The statements that remove all that the migrations made. */
export async function dropStatements(db: Queryable, migrations: Migration[]): Promise<string[]> {
  const names = sql`${[...ownNames(migrations), "_prisma_migrations"]}::text[]`;
  const rows = await db.query<{ target: string }>(sql`
    SELECT CASE relkind WHEN 'r' THEN 'TABLE' WHEN 'S' THEN 'SEQUENCE' ELSE 'VIEW' END || ' IF EXISTS ' || oid::regclass AS target
    FROM pg_class WHERE relnamespace = ${SCHEMA} AND relkind IN ('r', 'S', 'v') AND relname = ANY (${names})
    UNION ALL SELECT 'FUNCTION IF EXISTS ' || oid::regprocedure
    FROM pg_proc WHERE pronamespace = ${SCHEMA} AND proname = ANY (${names})
    UNION ALL SELECT 'TYPE IF EXISTS ' || oid::regtype
    FROM pg_type WHERE typnamespace = ${SCHEMA} AND typtype = 'e' AND typname = ANY (${names})`);
  return rows.map(({ target }) => `DROP ${target} CASCADE`);
}

/**
 * What is in the way of loading tables, with the statements that lift it and put it back. Foreign keys would dictate
 * an order, triggers would do their work twice, and an index is built several times faster than it is filled.
 */
export const readObstacles = (db: Queryable, tables: Table[]) =>
  db.query<{ lift: string; putBack: string }>(sql`
    SELECT lift, "putBack" FROM (
      SELECT CASE contype WHEN 'f' THEN 0 ELSE 1 END AS turn,
        format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS lift,
        format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS "putBack"
      FROM pg_constraint WHERE contype IN ('f', 'p', 'u') AND conrelid = ANY (${oidsOf(tables)})
      UNION ALL SELECT 1, 'DROP INDEX ' || indexrelid::regclass, pg_get_indexdef(indexrelid)
      FROM pg_index WHERE indrelid = ANY (${oidsOf(tables)})
        AND indexrelid NOT IN (SELECT conindid FROM pg_constraint WHERE contype <> 'f')
      UNION ALL SELECT 1, format('ALTER TABLE %s DISABLE TRIGGER %I', tgrelid::regclass, tgname),
        format('ALTER TABLE %s ENABLE TRIGGER %I', tgrelid::regclass, tgname)
      FROM pg_trigger WHERE NOT tgisinternal AND tgrelid = ANY (${oidsOf(tables)})
    ) obstacle ORDER BY turn`);

import sql, { raw, type Sql } from "sql-template-tag";
import type { Queryable } from "../database";

export interface PersonTable {
  name: string;
  sql: Sql;
}

/**
 * Every table with a `profile_id`, from PostgreSQL's own catalog so that a new one cannot be forgotten.
 * `session_owners` has no index on it, and is reached through the sessions instead.
 */
export async function personTables(db: Queryable): Promise<PersonTable[]> {
  const rows = await db.query<{ name: string; quoted: string }>(sql`
    SELECT c.relname AS name, c.oid::regclass::text AS quoted
    FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attname = 'profile_id'
    WHERE c.relkind IN ('r', 'p') AND NOT c.relispartition AND c.relname <> 'session_owners'
      AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'profiles'::regclass)
    ORDER BY 1`);
  return rows.map(({ name, quoted }) => ({ name, sql: raw(quoted) }));
}

export async function deleteRowsOf(db: Queryable, tables: PersonTable[], profileIds: string[]): Promise<void> {
  for (const table of tables) await db.query(sql`DELETE FROM ${table.sql} WHERE profile_id = ANY (${profileIds})`);
}

/** A webhook's address, secret and headers are the operator's credentials, not the person's data. */
export async function readRowsOf(db: Queryable, table: PersonTable, profileId: string): Promise<unknown[]> {
  const rows = await db.query<{ entry: unknown }>(sql`
    SELECT (to_jsonb(t) - 'profile_id') #- '{message,secret}' #- '{message,headers}' #- '{message,url}' AS entry
    FROM ${table.sql} t WHERE profile_id = ${profileId}`);
  return rows.map(({ entry }) => entry);
}

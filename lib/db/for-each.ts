import sql, { join, type Sql } from "sql-template-tag";
import type { Queryable } from "./database";

/** The rows of one select for each key, in one statement. It stands in for a lateral join, which Citus cannot shard. */
export async function selectForEach<Row>(db: Queryable, keys: string[], select: (key: string) => Sql): Promise<Row[]> {
  if (keys.length === 0) return [];
  const selects = keys.map((key) => sql`(${select(key)})`);
  return db.query<Row>(join(selects, " UNION ALL "));
}

import sql, { join } from "sql-template-tag";
import { startOf } from "../conditions/values";
import type { Queryable } from "../database";
import { withSpellings } from "../event-types";
import type { Selection } from "./collections";

/** Types that differ only in case or accents are one, as they are to conditions. */
export async function countEventTypes(db: Queryable) {
  const rows = await db.query<{ key: string; count: number }>(
    sql`SELECT type_key AS key, count(*) FROM events GROUP BY 1 ORDER BY 1`,
  );
  return (await withSpellings(db, rows)).map(({ eventType, count }) => ({ name: eventType, count }));
}

/** Those of the names that some item has among its properties. */
export async function propertiesInUse(db: Queryable, { collection, from, where, moment }: Selection, names: string[]) {
  if (names.length === 0) return [];
  const { root, path } = startOf(collection.source, ["properties"], moment);
  const found = names.map((name) => sql`bool_or(${root} #> ${path}::text[] ? ${name})`);
  const [row] = await db.query<{ found: boolean[] }>(
    sql`SELECT ARRAY[${join(found)}] AS found FROM ${from} WHERE ${where}`,
  );
  return names.filter((_, index) => row?.found[index]);
}

import sql, { raw, type Sql } from "sql-template-tag";

/** Rows given as JSON objects, as a table of `table`'s row type. */
export const recordsOf = (table: string, rows: object[]) =>
  sql`jsonb_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(rows)}::jsonb)`;

/** Inserts the columns that the first row has keys for. No rows, no statement. */
export function insertRows(table: string, rows: object[], onConflict = ""): Sql[] {
  if (!rows[0]) return [];
  const columns = raw(
    Object.keys(rows[0])
      .map((name) => `"${name}"`)
      .join(", "),
  );
  return [
    sql`INSERT INTO ${raw(table)} (${columns}) SELECT ${columns} FROM ${recordsOf(table, rows)} ${raw(onConflict)}`,
  ];
}

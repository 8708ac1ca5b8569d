import sql, { join, raw } from "sql-template-tag";
import type { Queryable } from "../database";
import type { Selection } from "./collections";
import { isAfter, orderBy, type Position, type SortKey } from "./order";

export async function countItems(db: Queryable, { from, where, profileIds }: Selection): Promise<number> {
  // An array is looked up in one pass over the index, where a join descends for each id. Citus would send it to every shard.
  const items =
    profileIds && !(await db.hasCitus())
      ? sql`profiles WHERE id = ANY (ARRAY(${profileIds}))`
      : sql`${from} WHERE ${where}`;
  const [row] = await db.query<{ count: number }>(sql`SELECT count(*) FROM ${items}`);
  return row?.count ?? 0;
}

export interface PageRequest {
  keys: SortKey[];
  size: number;
  /** How many items to skip, or the position of the last one that has been read. */
  start: number | Position;
}

export interface Page<Item> {
  items: Item[];
  /** Absent when there are no items. */
  last?: Position;
}

const keyName = (index: number) => `sort_key${index}`;

export async function readPage<Item>(
  db: Queryable,
  { collection, from, where }: Selection<Item>,
  { keys, size, start }: PageRequest,
): Promise<Page<Item>> {
  const skips = typeof start === "number";
  const rows = await db.query<Record<string, Position[number] | Date>>(sql`
    SELECT ${collection.columns}, ${join(keys.map((key, index) => sql`${key.sql} AS ${raw(keyName(index))}`))}
    FROM ${from} WHERE ${where} AND ${skips ? raw("TRUE") : isAfter(keys, start)}
    ORDER BY ${orderBy(keys, (index) => raw(keyName(index)))} LIMIT ${size} OFFSET ${skips ? start : 0}`);
  const lastRow = rows.at(-1);
  const last = keys.map((_, index) => {
    const value = lastRow?.[keyName(index)] ?? null;
    return value instanceof Date ? value.getTime() : value;
  });
  // Each row has the collection's own columns.
  return { items: rows.map((row) => collection.toItem(row as never)), last: lastRow && last };
}

/** Page after page, until there are no more items or `limit` of them have been read. */
export async function* readBatches<Item>(
  db: Queryable,
  selection: Selection<Item>,
  first: PageRequest,
  limit = Infinity,
): AsyncGenerator<Item[]> {
  let { start } = first;
  for (let read = 0; read < limit; read += first.size) {
    const { items, last } = await readPage(db, selection, {
      ...first,
      start,
      size: Math.min(first.size, limit - read),
    });
    if (last) yield items;
    if (!last || items.length < first.size) return;
    start = last;
  }
}

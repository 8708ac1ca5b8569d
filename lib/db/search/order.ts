import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Path } from "@/lib/conditions/path";
import type { Point } from "@/lib/conditions/values";
import { and, or } from "../conditions/comparison";
import { timestamp } from "../conditions/indexed";
import { valuesSql } from "../conditions/values";
import type { Column, Selection } from "./collections";

export interface Sort {
  path: Path;
  descending: boolean;
  /** Sorts by the distance from here. */
  from?: Point;
}

export interface SortKey extends Column {
  descending: boolean;
  /** Items without a value come last in either direction. */
  optional?: boolean;
}

/** Where an item stands in an order: its value for each key. Times are epoch milliseconds. */
export type Position = (string | number | null)[];

/** Numbers and dates sort by value, ahead of text. A list stands at its first value in the order asked for. */
function keysOf({ collection, moment }: Selection, { path, descending, from }: Sort): SortKey[] {
  if (collection.timeStamp && !from && path.join() === "timeStamp") return [{ ...collection.timeStamp, descending }];
  const values = valuesSql(collection.source, path, moment);
  const key = (type: Column["type"], read: (value: Sql) => Sql): SortKey => ({
    type,
    descending,
    optional: true,
    sql: sql`(CASE jsonb_typeof(${values}) WHEN 'array'
      THEN (SELECT ${raw(descending ? "max" : "min")}(${read(raw("v"))}) FROM jsonb_array_elements(${values}) AS v)
      ELSE ${read(values)} END)`,
  });
  if (from) return [key("number", (v) => sql`portrait_metres(portrait_point(${v}), point(${from.lat}, ${from.lon}))`)];
  return [
    key("number", (v) => sql`coalesce(portrait_number(${v}), portrait_instant(${v}, ${moment.timeZone}))`),
    key("text", (v) => sql`portrait_text(${v}) COLLATE "C"`),
  ];
}

/** Ends in the collection's own order, so that no two pages share an item. */
export function sortKeys(selection: Selection, sorts: Sort[]): SortKey[] {
  const descending = sorts.at(-1)?.descending ?? false;
  const tieBreakers = selection.collection.order.map((column) => ({ ...column, descending }));
  return [...sorts.flatMap((sort) => keysOf(selection, sort)), ...tieBreakers];
}

export const orderBy = (keys: SortKey[], columnOf: (index: number) => Sql) =>
  join(
    keys.map(
      ({ descending, optional }, index) =>
        sql`${columnOf(index)} ${raw(descending ? "DESC" : "ASC")} ${raw(optional ? "NULLS LAST" : "")}`,
    ),
  );

export const fitsKeys = (position: Position, keys: SortKey[]) =>
  position.length === keys.length &&
  keys.every(({ type, optional }, index) => {
    const value = position[index];
    return value === null ? optional : typeof value === (type === "text" ? "string" : "number");
  });

function literal({ type }: SortKey, value: string | number): Sql {
  if (type === "time") return timestamp(Number(value));
  return type === "text" ? sql`${value}::text` : sql`${value}::float8`;
}

/** Holds for the items that come later than a position. */
export function isAfter([key, ...laterKeys]: SortKey[], [value, ...laterValues]: Position): Sql {
  if (!key) return raw("FALSE");
  const tieIsLater = isAfter(laterKeys, laterValues);
  if (value == null) return and([sql`${key.sql} IS NULL`, tieIsLater]);
  // The inclusive bound stands alone so that an index can start there.
  const reached = sql`${key.sql} ${raw(key.descending ? "<=" : ">=")} ${literal(key, value)}`;
  const later = and([reached, or([sql`${key.sql} <> ${literal(key, value)}`, tieIsLater])]);
  return key.optional ? or([sql`${key.sql} IS NULL`, later]) : later;
}

import sql, { empty, join, raw, type Sql } from "sql-template-tag";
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

/** How a value `v` is read as a sort key. */
const READINGS = {
  number: { more: ["zone text"], type: "float8", read: "coalesce(portrait_number(v), portrait_instant(v, zone))" },
  text: { more: [], type: "text", read: 'portrait_text(v) COLLATE "C"' },
  distance: { more: ["origin point"], type: "float8", read: "portrait_metres(portrait_point(v), origin)" },
};

/** The loop over a list stays behind a function call, which lets the query run in parallel and on shards. */
export const SORT_ROUTINES = Object.entries(READINGS).flatMap(([name, { more, type, read }]) => {
  const parameters = ["descending boolean", ...more];
  const create = (signature: string, body: string) =>
    `CREATE OR REPLACE FUNCTION portrait_${signature} RETURNS ${type}
     LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $body$ SELECT ${body} $body$`;
  const handedOn = parameters.map((parameter) => parameter.split(" ")[0]);
  return [
    create(
      `first_${name}(list jsonb, ${parameters})`,
      `CASE WHEN descending THEN max(${read}) ELSE min(${read}) END FROM jsonb_array_elements(list) AS element(v)`,
    ),
    create(
      `sort_${name}(v jsonb, ${parameters})`,
      `CASE jsonb_typeof(v) WHEN 'array' THEN portrait_first_${name}(v, ${handedOn}) ELSE ${read} END`,
    ),
  ];
});

/** Numbers and dates sort by value, ahead of text. A list stands at its first value in the order asked for. */
function keysOf({ collection, moment }: Selection, { path, descending, from }: Sort): SortKey[] {
  if (collection.timeStamp && !from && path.join() === "timeStamp") return [{ ...collection.timeStamp, descending }];
  const values = valuesSql(collection.source, path, moment);
  const key = (type: Column["type"], name: keyof typeof READINGS, ...more: Sql[]): SortKey => ({
    type,
    descending,
    optional: true,
    sql: sql`portrait_sort_${raw(name)}(${join([values, raw(String(descending)), ...more])}) ${type === "text" ? raw('COLLATE "C"') : empty}`,
  });
  if (from) return [key("number", "distance", sql`point(${from.lat}, ${from.lon})`)];
  return [key("number", "number", sql`${moment.timeZone}`), key("text", "text")];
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

import Big from "big.js";
import { isObject } from "@/lib/model/json";
import { fold } from "./fold";

// How a stored value reads as text, number or place. A value that does not convert matches no positive operator.
// lib/db/conditions/routines.ts holds the same conversions in SQL, built from the same patterns.

/** Bounded, so that every number it admits fits a double. */
export const NUMBER_PATTERN = "^[+-]?(?:[0-9]{1,40}(?:[.][0-9]{0,40})?|[.][0-9]{1,40})(?:[eE][+-]?[0-9]{1,2})?$";
const NUMBER = new RegExp(NUMBER_PATTERN);

/** Larger numbers are left out of sums, which could overflow otherwise. */
export const LARGEST_AMOUNT = 1e150;

/** Unfolded. Numbers are written without an exponent, as PostgreSQL writes them. */
export function plainText(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return String(value);
  if (typeof value !== "number") return undefined;
  const text = String(value);
  return text.includes("e") && Number.isFinite(value) ? new Big(text).toFixed() : text;
}

export function asText(value: unknown): string | undefined {
  return typeof value === "string" ? fold(value) : plainText(value);
}

export function asNumber(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "string" && NUMBER.test(value) ? Number(value) : undefined;
}

/** A number for exact decimal arithmetic. */
export function asAmount(value: unknown): Big | undefined {
  const number = asNumber(value);
  if (number === undefined || Math.abs(number) >= LARGEST_AMOUNT) return undefined;
  return new Big(String(value).replace(/^\+/, ""));
}

export function sumOf(values: unknown[]): Big {
  return values.reduce<Big>((sum, value) => sum.plus(asAmount(value) ?? 0), new Big(0));
}

export interface Point {
  lat: number;
  lon: number;
}

function coordinatesOf(value: unknown): unknown[] {
  if (isObject(value)) return [value.lat, value.lon];
  return typeof value === "string" ? value.replaceAll(" ", "").split(",") : [];
}

/** `{lat, lon}` or "lat,lon". */
export function asPoint(value: unknown): Point | undefined {
  const coordinates = coordinatesOf(value);
  const [lat, lon] = coordinates.map(asNumber);
  if (coordinates.length !== 2 || lat === undefined || lon === undefined) return undefined;
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined;
}

export const EARTH_RADIUS_METRES = 6_371_000;

export function metresBetween(a: Point, b: Point): number {
  const radians = (degrees: number) => (degrees * Math.PI) / 180;
  const haversine =
    Math.sin(radians(b.lat - a.lat) / 2) ** 2 +
    Math.cos(radians(a.lat)) * Math.cos(radians(b.lat)) * Math.sin(radians(b.lon - a.lon) / 2) ** 2;
  return 2 * EARTH_RADIUS_METRES * Math.asin(Math.sqrt(Math.min(1, haversine)));
}

/** Order by code point, as `COLLATE "C"` does. JavaScript's own order misplaces characters beyond U+FFFF. */
export function compareText(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

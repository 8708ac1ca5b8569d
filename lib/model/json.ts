import { z } from "zod";
import { InputError, messageOf } from "./errors";

export const properties = z.record(z.string(), z.unknown());
export type Properties = z.output<typeof properties>;

export const MAX_JSON_DEPTH = 100;

export const isObject = (value: unknown): value is Properties =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Reads an own key, so that a name such as `toString` finds nothing. */
export const own = (value: unknown, key: string): unknown =>
  isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;

const NO_FIELDS = {};

/**
 * `{ ...base, ...more }`, for code that runs on every event or row. In Node 20 a literal that starts with a spread and
 * then adds a key takes twenty times as long, and leaves an object of a new shape that slows down all who read it.
 */
export const extend = <Base extends object, More extends object>(base: Base | null | undefined, more: More) =>
  // TypeScript takes a spread of type parameters for their intersection.
  ({ ...NO_FIELDS, ...base, ...more }) as { [Key in keyof Base as Exclude<Key, keyof More>]: Base[Key] } & More;

/** Keys that could reach a prototype. They are refused in paths and never written. */
export const isForbiddenKey = (key: string) => key === "__proto__" || key === "constructor" || key === "prototype";

/** Nothing for null, the elements of an array, or the value alone. */
export function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value == null ? [] : [value];
}

/** PostgreSQL stores neither NUL nor half a surrogate pair; both become U+FFFD. */
export const storableText = (text: string) => text.toWellFormed().replaceAll("\0", "\uFFFD");

function storable(value: unknown): unknown {
  if (typeof value === "string") return storableText(value);
  if (Array.isArray(value)) return value.map(storable);
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [storableText(key), storable(entry)]));
}

function checkValue(value: unknown, depth: number): void {
  if (typeof value === "number" && !Number.isFinite(value)) throw InputError.at([], "A number is too large to store");
  if (typeof value !== "object" || value === null) return;
  if (depth >= MAX_JSON_DEPTH) throw InputError.at([], `The JSON is nested more than ${MAX_JSON_DEPTH} levels deep`);
  for (const entry of Object.values(value)) checkValue(entry, depth + 1);
}

const UNSTORABLE_ESCAPE = /\\u(?:0000|d[89a-f])/i;

/** The one way JSON from outside is read: what it returns can be stored and walked safely. */
export function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw InputError.at([], `The body is not valid JSON: ${messageOf(error)}`);
  }
  checkValue(value, 0);
  return UNSTORABLE_ESCAPE.test(text) || !text.isWellFormed() ? storable(value) : value;
}

/** Objects merge at every depth, anything else replaces, and null removes the key. */
export function mergeDeep(base: Properties, changes: Properties): Properties {
  const merged = { ...base };
  for (const [key, value] of Object.entries(changes)) {
    if (isForbiddenKey(key)) throw InputError.at([], `"${key}" cannot be used as a property name`);
    const current = own(base, key);
    if (value === null) delete merged[key];
    else merged[key] = isObject(value) ? mergeDeep(isObject(current) ? current : {}, value) : value;
  }
  return merged;
}

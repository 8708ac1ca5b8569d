import { InputError } from "./errors";
import type { Properties } from "./json";

// A profile is read and written whole with each of its visitor's requests, so none may grow without end.

export const MAX_PROFILE_SIZE = 1_000_000;
export const MAX_PROPERTY_NAMES = 2000;

const VALUE_SIZE = 8;

/** The characters of all names and texts, and 8 for each value. Near the length of its JSON, at a tenth of the cost. */
export function sizeOf(value: unknown): number {
  if (value === undefined) return 0;
  if (typeof value === "string") return VALUE_SIZE + value.length;
  let size = VALUE_SIZE;
  if (typeof value !== "object" || value === null) return size;
  if (Array.isArray(value)) for (const element of value) size += sizeOf(element);
  // Every object here is plain JSON, and this loop allocates nothing.
  else for (const key in value) size += key.length + sizeOf((value as Properties)[key]);
  return size;
}

interface Sized {
  itemType: string;
  properties: Properties;
  systemProperties: Properties;
  consents?: unknown;
}

const totalOf = (item: Sized) => sizeOf(item.properties) + sizeOf(item.systemProperties) + sizeOf(item.consents);
const namesOf = (item: Sized) => Object.keys(item.properties).length;

/** Whether a profile or a session is within the limits, even with so much more in it. */
export function hasRoom(item: Sized, more = { size: 0, names: 0 }): boolean {
  const size = totalOf(item) + more.size;
  return (
    size <= MAX_PROFILE_SIZE &&
    (size < MAX_PROPERTY_NAMES * VALUE_SIZE || namesOf(item) + more.names <= MAX_PROPERTY_NAMES)
  );
}

/** Refuses to grow past a limit. What is past one already, as a merge can leave it, may stay so or shrink. */
export function checkGrowth(before: Sized, after: Sized): void {
  if (hasRoom(after)) return;
  const refuse = (limit: string) => InputError.at(["properties"], `A ${after.itemType} holds at most ${limit}`);
  if (namesOf(after) > Math.max(MAX_PROPERTY_NAMES, namesOf(before)))
    throw refuse(`${MAX_PROPERTY_NAMES.toLocaleString("en")} properties`);
  if (totalOf(after) > Math.max(MAX_PROFILE_SIZE, totalOf(before))) throw refuse(`${MAX_PROFILE_SIZE / 1e6} MB`);
}

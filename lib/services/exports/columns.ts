import { formatPath, type Path, parsePath, valueAt } from "@/lib/conditions/path";
import { within } from "@/lib/model/errors";
import type { ImportKind } from "@/lib/model/import";
import { DERIVED_FIELDS, ITEM_FIELDS } from "../imports/default-plan";
import { isPlainKey } from "../imports/files/header";
import { isTextProperty, writeText, writeValue } from "../imports/values/written";

/** Without these an export could not be imported again. */
export const LEADING_FIELDS: Record<ImportKind, string[]> = {
  profiles: ["itemId"],
  events: ["itemId", "profileId", "eventType", "timeStamp"],
};

const TEXT_FIELDS = ["itemId", "profileId", "eventType", "sessionId", "scope"];

const isField = (kind: ImportKind, name: string) =>
  ITEM_FIELDS[kind].includes(name) || DERIVED_FIELDS[kind].includes(name);

/** The paths that a caller's column names stand for. A name that is no field of the item is a property. */
export function pathsOf(kind: ImportKind, columns: string[]): Path[] {
  const paths = [...LEADING_FIELDS[kind], ...columns].map((name) => {
    const path = within(["columns"], () => parsePath(name));
    return isField(kind, String(path[0])) ? path : ["properties", ...path];
  });
  return [...new Map(paths.map((path) => [formatPath(path), path])).values()];
}

/** A property goes by its bare name wherever an import would read that name back as the same property. */
export function headerOf(kind: ImportKind, path: Path): string {
  const [root, key] = path;
  const isBare =
    root === "properties" && path.length === 2 && typeof key === "string" && isPlainKey(key) && !isField(kind, key);
  return isBare ? key : formatPath(path);
}

/** Spells one column's value for any item. */
export function cellWriter(path: Path): (item: object) => string {
  const name = String(path.at(-1));
  const isText = path.length === 1 ? TEXT_FIELDS.includes(name) : path.length === 2 && isTextProperty(name);
  return (item) => {
    const value = valueAt(item, path);
    return isText && typeof value === "string" ? writeText(value) : writeValue(value);
  };
}

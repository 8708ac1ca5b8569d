import { formatPath, parsePath } from "@/lib/conditions/path";
import { isObject, own, type Properties } from "@/lib/model/json";

export const pathTo = (root: string, key: string) => formatPath([root, key]);

/** The keys of a path that a column can be written to; undefined for any other text. */
export function keysOf(path: string): string[] | undefined {
  try {
    const keys = parsePath(path);
    return keys.every((key): key is string => typeof key === "string" && key !== "") ? [...keys] : undefined;
  } catch {
    return undefined;
  }
}

/** Changes `item` in place. */
export function setAt(item: Properties, keys: string[], value: unknown): void {
  let holder = item;
  for (let index = 0; index < keys.length - 1; index++) {
    const key = keys[index] ?? "";
    const inner = own(holder, key);
    holder = holder[key] = isObject(inner) ? inner : {};
  }
  holder[keys.at(-1) ?? ""] = value;
}

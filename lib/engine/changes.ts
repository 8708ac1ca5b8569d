import { dequal } from "dequal";
import { formatPath, type Path } from "@/lib/conditions/path";
import { isObject, own, type Properties } from "@/lib/model/json";
import type { Change } from "@/lib/model/records";

export interface Difference {
  path: Path;
  from: unknown;
  to: unknown;
}

const isMap = (value: unknown): value is Properties | undefined => value === undefined || isObject(value);

function collect(from: unknown, to: unknown, maxDepth: number, path: Path, found: Difference[]): Difference[] {
  const areMaps = isMap(from) && isMap(to) && path.length < maxDepth;
  const keys = areMaps ? Object.keys(from ?? {}) : [];
  if (areMaps) for (const key of Object.keys(to ?? {})) if (!from || !Object.hasOwn(from, key)) keys.push(key);
  if (keys.length === 0 && !dequal(from, to)) found.push({ path, from, to });
  for (const key of keys) {
    const was = own(from, key);
    const is = own(to, key);
    if (was !== is) collect(was, is, maxDepth, [...path, key], found);
  }
  return found;
}

/** The leaves at which two values differ. Arrays are leaves, and so is anything `maxDepth` steps down. */
export const differences = (from: unknown, to: unknown, maxDepth = Infinity, path: Path = []): Difference[] =>
  from === to ? [] : collect(from, to, maxDepth, path, []);

const BOOKKEEPING = /^(systemProperties\.lastUpdated|version|profile|segments|scores)($|[.[])/;

/** What a marketer would call the changes to a profile or a session. */
export const changesTo = (on: Change["on"], before: unknown, after: unknown): Change[] =>
  differences(before, after)
    .map(({ path, from, to }) => ({ on, path: formatPath(path), from, to }))
    .filter(({ path }) => !BOOKKEEPING.test(path));

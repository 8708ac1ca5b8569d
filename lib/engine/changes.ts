import { dequal } from "dequal";
import { formatPath, type Path } from "@/lib/conditions/path";
import { isObject, own } from "@/lib/model/json";
import type { Change } from "@/lib/model/records";

export interface Difference {
  path: Path;
  from: unknown;
  to: unknown;
}

/** The leaves at which two values differ. Arrays are leaves, and so is anything `maxDepth` steps down. */
export function differences(from: unknown, to: unknown, maxDepth = Infinity, path: Path = []): Difference[] {
  if (from === to) return [];
  const areMaps = (isObject(from) || from === undefined) && (isObject(to) || to === undefined);
  const keys =
    areMaps && path.length < maxDepth ? new Set([...Object.keys(from ?? {}), ...Object.keys(to ?? {})]) : undefined;
  if (!keys?.size) return dequal(from, to) ? [] : [{ path, from, to }];
  return [...keys].flatMap((key) => {
    const [a, b] = [own(from, key), own(to, key)];
    return a === b ? [] : differences(a, b, maxDepth, [...path, key]);
  });
}

const BOOKKEEPING = /^(systemProperties\.lastUpdated|version|profile|segments|scores)($|[.[])/;

/** What a marketer would call the changes to a profile or a session. */
export const changesTo = (on: Change["on"], before: unknown, after: unknown): Change[] =>
  differences(before, after)
    .map(({ path, from, to }) => ({ on, path: formatPath(path), from, to }))
    .filter(({ path }) => !BOOKKEEPING.test(path));

import { fold } from "@/lib/conditions/fold";

const MAX_MADE_ID_LENGTH = 60;

/** "Big spenders" gives `big-spenders`. A name without letters or digits gives the fallback. */
export function stemOf(name: string, fallback: string): string {
  const words = fold(name).match(/[\p{L}\p{N}]+/gu) ?? [fallback];
  return [...words.join("-")].slice(0, MAX_MADE_ID_LENGTH).join("").replace(/-$/, "");
}

/** The name's stem, or else the first of `stem-2`, `stem-3` and so on that is not taken. */
export function idFromName(name: string, fallback: string, taken: ReadonlySet<string>): string {
  const stem = stemOf(name, fallback);
  let id = stem;
  for (let number = 2; taken.has(id); number++) id = `${stem}-${number}`;
  return id;
}

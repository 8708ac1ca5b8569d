import { fold } from "@/lib/conditions/fold";
import { parsePath } from "@/lib/conditions/path";
import { asPoint } from "@/lib/conditions/values";
import type { Sort } from "@/lib/db/search/order";
import { InputError } from "@/lib/model/errors";

// The two small languages of a query: its text and its sort order.

const MAX_WORDS = 20;
const MAX_SORTS = 8;

/** Quotes keep a phrase together. A word may stand anywhere in a value, so `*` adds nothing and only parts words. */
export function parseWords(text: string): string[] {
  const words = [...text.matchAll(/"([^"]+)"|[^\s"*]+/g)].map(([word, phrase]) => fold(phrase ?? word));
  if (words.length > MAX_WORDS) throw InputError.at([], `A search may have at most ${MAX_WORDS} words`);
  return words;
}

function parseSort(text: string): Sort {
  // Property names may hold colons too, so the parts are taken from the end.
  const subject = text.replace(/:(asc|desc)$/i, "");
  const descending = /:desc$/i.test(text);
  if (!subject.startsWith("geo:")) return { path: parsePath(subject), descending };
  const parts = subject.split(":");
  const from = asPoint(parts.slice(-2).join());
  if (!from || parts.length < 4) throw InputError.at([], "Write a sort by distance as geo:path:latitude:longitude");
  return { path: parsePath(parts.slice(1, -2).join(":")), descending, from };
}

export function parseSorts(text: string): Sort[] {
  const sorts = text.split(",").flatMap((part) => part.trim() || []);
  if (sorts.length > MAX_SORTS) throw InputError.at([], `A search may be sorted by at most ${MAX_SORTS} paths`);
  return sorts.map(parseSort);
}

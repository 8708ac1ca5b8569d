import sql, { raw, type Sql } from "sql-template-tag";
import { fold } from "@/lib/conditions/fold";
import { plainText } from "@/lib/conditions/values";
import { listOf, type Properties } from "@/lib/model/json";

/** Properties that name or identify a person: names, email, phone, company, and anything called an id. */
const IDENTIFYING = /name$|e-?mail|phone|^company$|(?:^|[^a-z])id$/i;
const isIdentifying = (name: string) => IDENTIFYING.test(name) || /I[dD]$/.test(name);

const MAX_WORD_LENGTH = 100;
const MAX_WORDS = 100;

const wordsOf = (text: string) =>
  (fold(text).match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => [...word].slice(0, MAX_WORD_LENGTH).join(""));

/** What `profiles.search` holds. */
export function searchWordsOf(properties: Properties): string[] {
  const values = Object.keys(properties).flatMap((name) => (isIdentifying(name) ? listOf(properties[name]) : []));
  return [...new Set(values.flatMap((value) => wordsOf(plainText(value) ?? "")))].slice(0, MAX_WORDS);
}

/** Finds `profiles p` by the start of their id, by an alias, or by the starts of the words in their names and ids. */
export function personSearchSql(text: string): Sql {
  const wanted = text.trim();
  if (wanted === "") return raw("TRUE");
  const prefixes = wordsOf(wanted)
    .slice(0, 10)
    .map((word) => `'${word}':*`);
  return sql`(p.search @@ ${prefixes.join(" & ") || null}::tsquery
    OR (p.id >= ${wanted} AND p.id < ${`${wanted}\u{10ffff}`})
    OR p.id = (SELECT profile_id FROM aliases WHERE id = ${wanted}))`;
}

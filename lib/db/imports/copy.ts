import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import type { Transaction } from "../database";

const ROWS_PER_PIECE = 200;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const SPECIAL = /[\\\t\n\r]/g;

/** Text as PostgreSQL reads the column's type, an object for a JSON column, or nothing for NULL. */
export type Field = string | object | null | undefined;

function spell(field: Field): string {
  if (field == null) return "\\N";
  return (typeof field === "string" ? field : JSON.stringify(field)).replace(
    SPECIAL,
    (found) => ESCAPES[found] ?? found,
  );
}

/** Sends the rows a few at a time, so that the database stores some while the next are still being made. */
export async function copyInto<Item>(
  { client }: Transaction,
  target: string,
  items: Item[],
  fieldsOf: (item: Item) => Field[],
) {
  if (items.length === 0) return;
  function* pieces(): Generator<string> {
    for (let start = 0; start < items.length; start += ROWS_PER_PIECE) {
      const lines = items.slice(start, start + ROWS_PER_PIECE).map((item) => fieldsOf(item).map(spell).join("\t"));
      yield `${lines.join("\n")}\n`;
    }
  }
  await pipeline(pieces(), client.query(copyFrom(`COPY ${target} FROM STDIN`)));
}

export const arrayText = (texts: string[]) =>
  `{${texts.map((text) => `"${text.replace(/["\\]/g, "\\$&")}"`).join(",")}}`;
export const tsvectorText = (words: string[]) => words.map((word) => `'${word.replace(/['\\]/g, "\\$&")}'`).join(" ");

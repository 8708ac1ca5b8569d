/** Lower-case characters that Unicode decomposition does not take to ASCII, by what they become. */
const PLAIN_FORMS: Record<string, string> = {
  a: "ⱥɐɑ",
  aa: "ꜳ",
  ae: "æ",
  b: "ƀƃɓ",
  c: "ƈȼɕ",
  d: "đðƌɖɗȡ",
  e: "ǝɇɘəɛɜ",
  f: "ƒ",
  g: "ǥɠɡ",
  h: "ħɥɦ",
  hv: "ƕ",
  i: "ıɨ",
  j: "ȷɉʝ",
  k: "ƙ",
  l: "łŀƚȴɫɬɭ",
  m: "ɯɱ",
  n: "ŋŉƞȵɲɳ",
  o: "øɔɵ",
  oe: "œ",
  ou: "ȣ",
  p: "ƥᵽ",
  q: "ĸɋʠ",
  r: "ɍɼɽɾ",
  s: "ȿʂ",
  ss: "ß",
  t: "ŧƫƭȶʈⱦ",
  th: "þ",
  u: "ʉ",
  v: "ʋʌ",
  w: "ƿʍ",
  y: "ƴɏ",
  z: "ƶȥȝɀʐʑ",
  "'": "‘’‚‛′‵‹›",
  '"': "“”„‟″‶«»",
  "-": "‐‑‒–—",
  "/": "⁄",
  // Upper-case sigma has two lower-case forms; they must be one for case to be ignored.
  σ: "ς",
};

const PLAIN = new Map(Object.entries(PLAIN_FORMS).flatMap(([plain, forms]) => [...forms].map((form) => [form, plain])));

/** Accents typed as separate characters after a Latin letter. The source is also valid in PostgreSQL. */
export const LOOSE_ACCENTS_PATTERN = "([a-z])[\\u0300-\\u036f]+";

const LOOSE_ACCENTS = new RegExp(LOOSE_ACCENTS_PATTERN, "g");
const PRINTABLE_ASCII = /^[ -~]*$/;
const FOLDS_TO_ASCII = /^[\p{Script=Latin}\p{No}\u2460-\u24ff\uff01-\uff5e]/u;
/** No character beyond this one has a case or a plain form. */
const LAST_FOLDED_CODE_POINT = 0x1e943;

function foldCharacter(character: string): string {
  const lower = character.toLowerCase();
  const plain = PLAIN.get(lower);
  if (plain) return plain;
  if (!FOLDS_TO_ASCII.test(lower)) return lower;
  const parts = [...lower.normalize("NFKD").replace(/\p{M}/gu, "")];
  const stripped = parts.map((part) => PLAIN.get(part) ?? part).join("");
  return PRINTABLE_ASCII.test(stripped) ? stripped.toLowerCase() : lower;
}

let table: ReadonlyMap<string, string> | undefined;

/** Every character that folding changes. The database's folding function is generated from this same table. */
export function foldTable(): ReadonlyMap<string, string> {
  if (table) return table;
  const changes = new Map<string, string>();
  for (let codePoint = 1; codePoint <= LAST_FOLDED_CODE_POINT; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    const folded = foldCharacter(character);
    if (folded !== character) changes.set(character, folded);
  }
  table = changes;
  return table;
}

/** Text as conditions compare it: lower case, with Latin letters, quotes and dashes in their ASCII form. */
export function fold(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text.toLowerCase();
  const changes = foldTable();
  let folded = "";
  for (const character of text) folded += changes.get(character) ?? character;
  return folded.replace(LOOSE_ACCENTS, "$1");
}

import chardet from "chardet";
import iconv from "iconv-lite";

/** A letter of the script that is written in `letters`, or punctuation that any text may hold. */
const madeOf = (letters: string) => new RegExp(`^[${letters}\\p{P}\\p{Sc}\\p{Zs} -~°№ºª©®™²³½×´]+$`, "u");

/** Code pages as Windows, DOS and old Macs use them, the most common first, with the letters their users write. */
const LATIN = {
  "windows-1252": madeOf("À-ÖØ-öø-ÿŒœŠšŽžŸµ"),
  "windows-1250": madeOf("\\p{Script=Latin}"),
  "windows-1254": madeOf("çğıİöşüâîûÇĞÖŞÜÂ"),
  "windows-1257": madeOf("\\p{Script=Latin}"),
  macintosh: madeOf("À-ÖØ-öø-ÿŒœ"),
  cp850: madeOf("À-ÖØ-öø-ÿ"),
};
const OTHER_SCRIPTS = {
  "windows-1251": madeOf("А-яЁёІіЇїЄєҐґЎў"),
  gb18030: madeOf("\\p{Script=Han}"),
  shift_jis: madeOf("\\p{Script=Han}ぁ-ヿ０-ｚ"),
  "euc-kr": madeOf("가-힣"),
  big5: madeOf("\\p{Script=Han}"),
  "euc-jp": madeOf("\\p{Script=Han}ぁ-ヿ"),
  "windows-1253": madeOf("\\p{Script=Greek}"),
  "windows-1255": madeOf("א-ת"),
  "windows-1256": madeOf("\\p{Script=Arabic}\\p{Mn}"),
  "koi8-r": madeOf("А-яЁё"),
  "windows-874": madeOf("\\p{Script=Thai}"),
};

/** chardet's names for the encodings that the code pages above extend. */
const EXTENDED_BY: Record<string, string> = {
  "iso-8859-1": "windows-1252",
  "iso-8859-2": "windows-1250",
  "iso-8859-7": "windows-1253",
  "iso-8859-8": "windows-1255",
  "iso-8859-9": "windows-1254",
};

/** What a wrong code page does to a word: a sign among its letters, or a capital after a small letter. */
const GARBLED = /(?![ -~’‘´–—·…ºª°™®\s])\P{L}\p{Script=Latin}|(?![a-z][A-Z])\p{Ll}\p{Lu}/u;
const OPENING = /^[“„‘‚«»¿¡•]+/;
const SURE_CONFIDENCE = 30;

function faultsIn(words: Buffer[], encoding: string, alphabet: RegExp): number {
  const texts = words.map((word) => iconv.decode(word, encoding).replace(OPENING, ""));
  return texts.filter((text) => !alphabet.test(text) || GARBLED.test(text)).length;
}

/** What a wrong code page hardly ever yields: names with one capital, or Japanese syllables. */
const TELLTALE = /^\p{Lu}\p{Ll}{2,}$|[ぁ-ヿ]{2}/u;

const isTelling = (words: Buffer[], encoding: string) =>
  words.filter((word) => TELLTALE.test(iconv.decode(word, encoding))).length * 2 > words.length;

/**
 * The code pages in which `lines` read as text, the likeliest first; only one when the choice is safe.
 * A statistical detector alone fails on short lists of names, so it only chooses among pages that garble no word.
 */
export function likelyCodePages(lines: Buffer): string[] {
  const spelled = lines.toString("latin1").match(/[@-z]{0,30}[\x80-\xff][@-z\x80-\xff]*/g) ?? [];
  const words = spelled.map((word) => Buffer.from(word, "latin1"));
  const isLatin = spelled.filter((word) => /[\x80-\xff]{4}|^[\x80-\xff]{3}/.test(word)).length * 4 <= spelled.length;

  const pages = Object.entries(isLatin ? LATIN : OTHER_SCRIPTS).map(([name, alphabet]) => ({
    name,
    faults: faultsIn(words, name, alphabet),
  }));
  const fewest = Math.min(...pages.map(({ faults }) => faults));
  const fitting = pages.filter(({ faults }) => faults <= fewest + words.length / 50).map(({ name }) => name);

  const detected = chardet
    .analyse(lines)
    .filter(({ confidence }) => confidence >= SURE_CONFIDENCE)
    .map(({ name }) => EXTENDED_BY[name.toLowerCase()] ?? name.toLowerCase())
    .find((name) => fitting.includes(name));
  // The Latin pages share most of their letters, and a few lines are too little to overrule the commonest.
  if (isLatin) return detected && words.length >= 20 ? [detected] : fitting.slice(0, 1);
  if (detected) return [detected];
  const told = fitting.find((name) => isTelling(words, name));
  return told ? [told] : fitting;
}

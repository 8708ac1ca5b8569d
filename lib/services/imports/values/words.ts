import { splitRows } from "../files/delimited";

const YES = ["yes", "y", "true", "ja", "oui", "sí", "si", "sì", "sim", "wahr", "vrai", "verdadero", "да"];
const NO = ["no", "n", "false", "nein", "nee", "nej", "non", "não", "falsch", "faux", "falso", "нет"];
const answers = (yes: string[], no: string[]) =>
  new Map([...yes.map((word) => [word, true] as const), ...no.map((word) => [word, false] as const)]);

const BOOLEANS = answers(YES, NO);
/** These mean yes or no only in a column that is known to ask such a question. */
const FLAGS = answers(["1", "t", "x", "on", "✓", "✔"], ["0", "f", "off"]);
const CONSENTS = answers(
  ["granted", "subscribed", "accepted", "opted in", "opt in", "optin"],
  ["denied", "unsubscribed", "not subscribed", "declined", "opted out", "opt out", "optout", "cleaned"],
);

export const readYesNo = (text: string) => (text.length < 10 ? BOOLEANS.get(text.toLowerCase()) : undefined);
export const readFlag = (text: string) => readYesNo(text) ?? FLAGS.get(text.toLowerCase());

export function readConsentStatus(text: string): "GRANTED" | "DENIED" | "REVOKED" | undefined {
  if (/^(revoked|withdrawn)$/i.test(text)) return "REVOKED";
  const granted = readFlag(text) ?? CONSENTS.get(text.toLowerCase().replace(/[-_]/g, " "));
  if (granted === undefined) return undefined;
  return granted ? "GRANTED" : "DENIED";
}

const PLACEHOLDER =
  /^(?:n\/a|n\.a\.|na|nan|-?inf|nat|null|none|\\N|[-–—?]|--|#[a-z/0]+[!?]|#n\/a|0000-00-00(?: 00:00:00)?)$/i;

/** What programs and people write for "no value". In a column of text it is text: NA is Namibia. */
export const isPlaceholder = (text: string) => text.length < 20 && PLACEHOLDER.test(text);

export const isEmail = (text: string) => text.length < 320 && /^[^\s@,;<>]+@[^\s@,;<>]+$/.test(text);

/** A cell without the apostrophe or `="…"` that kept a spreadsheet from changing it. `'s-Hertogenbosch` keeps its own. */
export function unguard(text: string): string {
  if (text[0] === "'") return /^'(?:[=+\-@0]|[\d(][\d\s.,/:()+-]*$|[\da-f]{8,}$)/i.test(text) ? text.slice(1) : text;
  return text[0] === "=" ? (/^="([^"]*)"$/.exec(text)?.[1] ?? text) : text;
}

export const isBracketedList = (text: string) => /^\[(?:\s*["'].*["']\s*)?\]$/s.test(text);
export const isQuotedList = (text: string) => /^"[^"]*"(?:\s*[,;]\s*"[^"]*")+$/.test(text);

/** The entries of `a, b`, `"a","b, c"`, `["a", "b"]` or `['a', 'b']`, each once. */
export function readList(text: string, separator: string): string[] {
  const inBrackets = isBracketedList(text);
  const inner = inBrackets
    ? text
        .slice(1, -1)
        .replace(/(?<=^|,\s?)'([^']*)'(?=,|$)/g, '"$1"')
        .replaceAll('\\"', '""')
    : text;
  const entries =
    separator.length > 1
      ? inner.split(separator).map((entry) => entry.trim())
      : splitRows(inner, inBrackets ? "," : separator, true).rows.flatMap(({ cells }) => cells.map(String));
  return [...new Set(entries)].filter((entry) => entry !== "");
}

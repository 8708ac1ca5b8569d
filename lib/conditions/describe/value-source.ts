import { isObject } from "@/lib/model/json";
import { formatPath } from "../path";
import { SCRIPT_PREFIX } from "../script";
import { ITEMS, type Item, stepsOf } from "../vocabulary";

// Where an action's parameter takes its value from, so that nobody has to read or type the prefixes that say so.

/** The path starts at the item, as in a condition. It is empty while nothing is chosen. */
export interface Lookup {
  from: Item;
  path: string;
}

export type ValueSource = Lookup | { from: "formula"; formula: string } | { from: "fixed"; value: unknown };

const PREFIX = /^(?:(event|profile|session)|simple(Event|Profile|Session))Property::(.*)$/s;

export function sourceOf(written: unknown): ValueSource {
  if (typeof written !== "string") return { from: "fixed", value: written };
  if (written.startsWith(SCRIPT_PREFIX)) return { from: "formula", formula: written.slice(SCRIPT_PREFIX.length) };
  const [, byPath, byKey, rest = ""] = PREFIX.exec(written) ?? [];
  const from = ITEMS.find((item) => item === (byPath ?? byKey?.toLowerCase()));
  if (!from) return { from: "fixed", value: written };
  const steps = byKey ? [rest] : stepsOf(rest);
  const root = from === "event" && byPath ? [] : ["properties"];
  return { from, path: steps.length > 0 ? formatPath([...root, ...steps]) : "" };
}

export function writtenOf(source: ValueSource): unknown {
  if (source.from === "fixed") return source.value;
  if (source.from === "formula") return SCRIPT_PREFIX + source.formula;
  return `${source.from}Property::${formatPath(stepsOf(source.path).slice(source.from === "event" ? 0 : 1))}`;
}

/** What stands in a template for a value. The short form cannot hold a space. */
export const placeholderOf = (lookup: Lookup) =>
  /[\s$]/.test(lookup.path) ? `\${${writtenOf(lookup)}}` : `$${lookup.from}.${lookup.path}$`;

const PLACEHOLDER = /(\$\{[^{}]*\}|\$(?:profile|session|event)\.[^$\s]+\$)/;

/** A text as its fixed pieces and the values inserted between them. */
export function piecesOf(text: string): ValueSource[] {
  return text.split(PLACEHOLDER).map((piece, position) => {
    if (position % 2 === 0) return { from: "fixed", value: piece };
    const from = ITEMS.find((item) => piece.startsWith(`$${item}.`));
    if (from) return { from, path: piece.slice(from.length + 2, -1) };
    const inner = sourceOf(piece.slice(2, -1));
    return inner.from === "fixed" ? { from: "fixed", value: piece } : inner;
  });
}

const VARIABLE = /\b(event|profile|session)((?:\.\??[\p{L}\d_]+)+)/gu;

/** Every value that a parameter looks up, in its objects, templates and formulas too. */
export function lookupsIn(written: unknown): Lookup[] {
  if (isObject(written)) return Object.values(written).flatMap(lookupsIn);
  if (typeof written !== "string") return [];
  const whole = sourceOf(written);
  return (whole.from === "fixed" ? piecesOf(written) : [whole]).flatMap((source) => {
    if (source.from === "fixed") return [];
    if (source.from !== "formula") return source.path ? [source] : [];
    return [...source.formula.matchAll(VARIABLE)].flatMap(([, item, steps = ""]) =>
      ITEMS.filter((from) => from === item).map((from) => ({ from, path: steps.replaceAll("?", "").slice(1) })),
    );
  });
}

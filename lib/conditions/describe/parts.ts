import type { Condition } from "@/lib/model/condition";
import type { Properties } from "@/lib/model/json";
import type { Place } from "../condition-type";
import { plainText } from "../values";
import type { Item, Vocabulary } from "../vocabulary";

// A row is a list of parts: fixed words, and slots that know how to change the row. Joined, the parts are its
// sentence; drawn as controls, they are its line in the builder. So the two cannot differ.

/** Parameters to set on the row's condition. Undefined removes one. */
export type Patch = Properties;

export interface Option {
  value: string;
  label: string;
  hint?: string;
}

/** Where the stored values are that make good suggestions. */
export interface ValueSource {
  item: Item;
  path: string;
  eventType?: string;
}

/** What a row can speak of where it stands. */
export interface Setting {
  place: Place;
  /** Inside a filter on events of one type. */
  eventType?: string;
  /** Inside a nested condition: the path of its list. */
  within?: string;
}

export type Context = Setting & { vocabulary: Vocabulary };

interface Spoken {
  /** How it reads. Empty for a slot that is still to be filled. */
  text: string;
  /** Left out of the sentence, as "at any time" is. */
  quiet?: boolean;
}

interface Slot extends Spoken {
  label: string;
}

export interface ChoiceSlot extends Slot {
  kind: "choice";
  value: string;
  options(): Option[];
  /** Makes a value of typed text that matches no option. */
  other?(typed: string): string;
  set(value: string): Patch;
}

export interface ValueSlot extends Slot {
  kind: "text" | "number" | "date";
  value: string;
  suggest?: ValueSource;
  set(value: string): Patch;
}

export interface ListSlot extends Slot {
  kind: "list";
  values: Option[];
  /** With these, nothing else can be entered. */
  options?(): Option[];
  suggest?: ValueSource;
  set(values: string[]): Patch;
}

/** Further rows, which must all hold. */
export interface FilterSlot {
  kind: "filter";
  setting: Setting;
  conditions: Condition[];
  set(conditions: Condition[]): Patch;
}

export type Part =
  | ({ kind: "words" } & Spoken)
  | ChoiceSlot
  | ValueSlot
  | ListSlot
  | FilterSlot
  | { kind: "note"; text: string }
  | { kind: "action"; label: string; adds: boolean; patch: Patch }
  | { kind: "break" };

/** Stands for a number or date that is still to be entered. The resolver refuses it, where it would ignore "". */
export const BLANK = "?";

export const words = (text: string, quiet?: boolean): Part => ({ kind: "words", text, quiet });

export function textOf(value: unknown): string {
  if (value == null) return "";
  return plainText(value) ?? JSON.stringify(value);
}

export function entered(value: unknown): string {
  if (value === BLANK) return "";
  return typeof value === "number" ? String(value) : textOf(value);
}

const GROUPED = new Intl.NumberFormat("en", { maximumFractionDigits: 20, useGrouping: "min2" });

/** Four digits stay together, as they may be a year or a postcode. */
export const numberText = (value: unknown) => (typeof value === "number" ? GROUPED.format(value) : entered(value));

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${numberText(count)} ${count === 1 ? one : many}`;

/** What is no number is kept as typed, for the resolver to name. */
export function typedNumber(typed: string): number | string {
  const plain = typed.replace(/,(?=\d{3}\b)/g, "");
  return /^[\d\s.e+-]+$/i.test(plain) && /\d/.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : typed;
}

export const optionsOf = (labels: Record<string, string>): Option[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

export function choice(label: string, value: string, options: Option[], set: ChoiceSlot["set"]): ChoiceSlot {
  const text = options.find((option) => option.value === value)?.label ?? value;
  return { kind: "choice", label, value, text, options: () => options, set };
}

export function numberSlot(label: string, value: unknown, set: (value: number | string) => Patch): ValueSlot {
  const setTyped = (typed: string) => set(typed.trim() === "" ? BLANK : typedNumber(typed));
  return { kind: "number", label, value: entered(value), text: numberText(value), set: setTyped };
}

const MAX_VALUES_SPOKEN = 8;

export function listText(labels: string[]): string {
  const more = labels.length - MAX_VALUES_SPOKEN;
  return more > 1 ? `${labels.slice(0, MAX_VALUES_SPOKEN).join(", ")} and ${numberText(more)} more` : labels.join(", ");
}

/** Makes parts that change something inside a row, such as one step, change the row. */
export function lifted(parts: Part[], lift: (patch: Patch) => Patch): Part[] {
  const through =
    <Value>(set: (value: Value) => Patch) =>
    (value: Value) =>
      lift(set(value));
  return parts.map((part) => {
    if (part.kind === "action") return { ...part, patch: lift(part.patch) };
    if (part.kind === "list") return { ...part, set: through(part.set) };
    if (part.kind === "filter") return { ...part, set: through(part.set) };
    return "set" in part ? { ...part, set: through(part.set) } : part;
  });
}

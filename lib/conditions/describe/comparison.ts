import { own, type Properties } from "@/lib/model/json";
import type { OperatorName } from "../operators";
import type { PropertyInfo, ValueKind } from "../vocabulary";
import { dateMathOf, dateSlot, dateText, isCalendarDay, type Span, spanOf, spanParts, zoneNote } from "./dates";
import { type Domain, readWritten, type Written, write } from "./operand";
import {
  choice,
  listText,
  numberSlot,
  numberText,
  optionsOf,
  type Part,
  type Patch,
  textOf,
  typedNumber,
  type ValueSlot,
  type ValueSource,
  words,
} from "./parts";

export const OPERATOR_WORDS: Record<OperatorName, string> = {
  equals: "is",
  notEquals: "is not",
  in: "is any of",
  notIn: "is none of",
  greaterThanOrEqualTo: "is at least",
  lessThanOrEqualTo: "is at most",
  greaterThan: "is more than",
  lessThan: "is less than",
  between: "is between",
  contains: "contains",
  notContains: "does not contain",
  inContains: "contains any of",
  startsWith: "starts with",
  endsWith: "ends with",
  matchesRegex: "matches the pattern",
  hasSomeOf: "has any of",
  hasNoneOf: "has none of",
  all: "has all of",
  isDay: "is on",
  isNotDay: "is not on",
  distance: "is within",
  exists: "has a value",
  missing: "has no value",
};

const DATE_WORDS = {
  inLast: "is in the last",
  inNext: "is in the next",
  ago: "is more than … ago",
  ahead: "is more than … from now",
  today: "is today",
  equals: "is exactly",
  notEquals: "is not exactly",
  lessThan: "is before",
  greaterThan: "is after",
  lessThanOrEqualTo: "is on or before",
  greaterThanOrEqualTo: "is on or after",
};

const PRESENCE = ["exists", "missing"];
const EQUALITY = ["equals", "notEquals"];
const ORDER = ["greaterThanOrEqualTo", "lessThanOrEqualTo", "greaterThan", "lessThan", "between"];
const TEXT = ["contains", "notContains", "inContains", "startsWith", "endsWith", "matchesRegex"];
const RELATIVE = ["inLast", "inNext", "ago", "ahead", "today"];

const OFFERED: Record<ValueKind, string[]> = {
  text: [...EQUALITY, "in", "notIn", ...TEXT, ...PRESENCE],
  number: [...EQUALITY, ...ORDER, "in", "notIn", ...PRESENCE],
  date: [...RELATIVE, "isDay", "isNotDay", "lessThan", "greaterThan", "between", ...PRESENCE],
  boolean: [...EQUALITY, ...PRESENCE],
  place: ["distance", ...PRESENCE],
  entries: PRESENCE,
};

const NEGATIVES = new Set(["notEquals", "notIn", "notContains", "hasNoneOf", "isNotDay"]);

/** What is compared. */
export interface Compared extends Partial<Pick<PropertyInfo, "type" | "multivalued">> {
  suggest?: ValueSource;
  /** Said beside a negative operator. */
  unsetNote?: string;
  timeZone: string;
}

/** The operator, or the name of a common way to compare a date with now. */
function modeOf({ operator, domain, values: [first, second] }: Written): { mode: string; span?: Span } {
  const [from, to] = [spanOf(first), spanOf(second)];
  if (domain !== "date") return { mode: operator };
  if (operator === "between" && from?.sign === "-" && second === "now") return { mode: "inLast", span: from };
  if (operator === "between" && first === "now" && to?.sign === "+") return { mode: "inNext", span: to };
  if (operator === "lessThan" && from?.sign === "-") return { mode: "ago", span: from };
  if (operator === "greaterThan" && from?.sign === "+") return { mode: "ahead", span: from };
  return { mode: operator === "isDay" && first === "now" ? "today" : operator };
}

function writeRelative(mode: string, { amount, unit }: Omit<Span, "sign">): Patch {
  const [past, future] = [dateMathOf({ sign: "-", amount, unit }), dateMathOf({ sign: "+", amount, unit })];
  if (mode === "inLast") return write("between", "date", [past, "now"]);
  if (mode === "inNext") return write("between", "date", ["now", future]);
  if (mode === "today") return write("isDay", "date", ["now"]);
  return mode === "ago" ? write("lessThan", "date", [past]) : write("greaterThan", "date", [future]);
}

function offeredFor({ domain }: Written, { type, multivalued }: Compared): string[] {
  if (domain !== "text") return OFFERED[domain];
  if (type === undefined) return [...new Set([...OFFERED.text, ...ORDER, "all", ...RELATIVE, "isDay", "distance"])];
  return multivalued && type === "text" ? OFFERED.text.toSpliced(4, 0, "all") : OFFERED[type];
}

function operatorSlot(written: Written, compared: Compared): Part {
  const { mode, span } = modeOf(written);
  const wordsFor = (name: string) => {
    const isOnDates = written.domain === "date" || RELATIVE.includes(name);
    return String((isOnDates && own(DATE_WORDS, name)) || (own(OPERATOR_WORDS, name) ?? name));
  };
  const offered = [...new Set([...offeredFor(written, compared), mode])].filter(Boolean);
  const options = offered.map((name) => ({ value: name, label: wordsFor(name) }));
  const slot = choice("Comparison", mode, options, (next) => {
    if (RELATIVE.includes(next)) return writeRelative(next, span ?? { amount: "30", unit: "d" });
    const domain = /Day$/.test(next) ? "date" : written.domain;
    const keepsValues = domain === written.domain && !RELATIVE.includes(mode);
    return write(next, domain, keepsValues ? written.values : []);
  });
  return { ...slot, text: slot.text.replace(/ ….*/, "") };
}

function spoken(value: unknown, domain: Domain, timeZone: string): string {
  if (domain === "date") return dateText(value, timeZone);
  if (domain === "number") return numberText(value);
  return value === "" ? "empty" : textOf(value);
}

const asTyped = (value: unknown) => (typeof value === "number" ? String(value) : textOf(value));

const typed = (text: string, domain: Domain) => (domain === "number" ? typedNumber(text) : text);

function valueSlot(label: string, index: number, written: Written, { suggest, timeZone }: Compared): ValueSlot {
  const { operator, domain, values } = written;
  const pair = [values[0], values[1]];
  const set = (text: string) => write(operator, domain, pair.with(index, text === "" ? null : typed(text, domain)));
  const value = values[index];
  if (domain === "date") return dateSlot(label, value, timeZone, set);
  return { kind: domain, label, value: asTyped(value), text: spoken(value, domain, timeZone), suggest, set };
}

function rangeParts(written: Written, compared: Compared): Part[] {
  const isStarted = written.values.some((value) => value != null);
  const end = (label: string, index: number) => {
    const slot = valueSlot(label, index, written, { ...compared, suggest: undefined });
    return isStarted && !slot.text ? { ...slot, text: "anything" } : slot;
  };
  return [end("From", 0), words("and"), end("To", 1)];
}

function listSlot({ operator, domain, values }: Written, { suggest, timeZone }: Compared): Part {
  const chosen = values
    .filter((value) => value != null)
    .map((value) => ({ value: asTyped(value), label: spoken(value, domain, timeZone) }));
  const set = (texts: string[]) =>
    write(
      operator,
      domain,
      texts.map((text) => typed(text, domain)),
    );
  return {
    kind: "list",
    label: "Values",
    values: chosen,
    text: listText(chosen.map(({ label }) => label)),
    suggest,
    set,
  };
}

function distanceParts({ distance, unit, center }: Properties): Part[] {
  const units = optionsOf({ m: "m", km: "km", mi: "miles" });
  const hasOwnUnit = /\d\s*[a-z]+$/i.test(textOf(distance));
  const setCenter = (text: string) => ({ center: text });
  return [
    numberSlot("Distance", distance, (value) => ({ distance: value })),
    ...(hasOwnUnit ? [] : [choice("Unit", textOf(unit) || "m", units, (value) => ({ unit: value }))]),
    words("of"),
    { kind: "text", label: "Latitude, longitude", value: textOf(center), text: textOf(center), set: setCenter },
  ];
}

const YES_OR_NO = optionsOf({ true: "yes", false: "no" });

function operandParts(given: Properties, written: Written, compared: Compared): Part[] {
  const { mode, span } = modeOf(written);
  if (span) {
    const parts = spanParts(span, (date) => writeRelative(mode, spanOf(date) ?? span));
    return mode.startsWith("in") ? parts : [...parts, words(mode === "ago" ? "ago" : "from now")];
  }
  if (written.arity === "none" || mode === "today") return [];
  if (written.arity === "place") return distanceParts(given);
  if (written.arity === "two") return rangeParts(written, compared);
  if (written.arity === "many") return [listSlot(written, compared)];
  if (compared.type !== "boolean" || written.domain !== "text") return [valueSlot("Value", 0, written, compared)];
  return [choice("Value", textOf(written.values[0]), YES_OR_NO, (value) => write(written.operator, "text", [value]))];
}

/** "is at least 500", "is in the last 30 days": `comparisonOperator` and its operand. */
export function comparisonParts(given: Properties, compared: Compared): Part[] {
  const written = readWritten(given, compared.type);
  const dependsOnZone =
    written.domain === "date" && (/Day$/.test(written.operator) || written.values.some(isCalendarDay));
  const { unsetNote } = compared;
  const notes: Part[] = [
    ...(dependsOnZone ? [zoneNote(compared.timeZone)] : []),
    ...(unsetNote && NEGATIVES.has(written.operator) ? [{ kind: "note" as const, text: unsetNote }] : []),
  ];
  return [operatorSlot(written, compared), ...operandParts(given, written, compared), ...notes];
}

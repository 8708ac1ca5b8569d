import { isDateWithoutTime, parseInstant, toWallTime } from "@/lib/model/instant";
import { type DateStep, type DateUnit, tryParseDate } from "../date-math";
import { BLANK, choice, counted, entered, numberSlot, type Part, type Patch, type ValueSlot } from "./parts";

const UNITS: Record<DateUnit, string> = {
  s: "second",
  m: "minute",
  h: "hour",
  d: "day",
  w: "week",
  M: "month",
  y: "year",
};

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** "3 Mar 2025", with the time of day unless it is midnight. */
export function instantText(instant: number, timeZone: string): string {
  const date = new Date(toWallTime(instant, timeZone));
  const time = date.toISOString().slice(-13, -8);
  const day = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  return time === "00:00" ? day : `${day}, ${time}`;
}

function afterStep(base: string, { unit, amount }: DateStep): string {
  if (amount === undefined) {
    if (base === "now") return unit === "d" ? "today" : `this ${UNITS[unit]}`;
    return unit === "d" ? base : `the ${UNITS[unit]} of ${base}`;
  }
  const span = counted(Math.abs(amount), UNITS[unit]);
  if (base === "now") return amount < 0 ? `${span} ago` : `${span} from now`;
  return `${span} ${amount < 0 ? "before" : "after"} ${base}`;
}

/** A date or date math in words: `now-1M/M` is "the month of 1 month ago". */
export function dateText(value: unknown, timeZone: string): string {
  const date = tryParseDate(value);
  if (!date) return entered(value);
  const anchor = date.anchor === "now" ? "now" : instantText(parseInstant(date.anchor, timeZone) ?? 0, timeZone);
  return date.steps.reduce(afterStep, anchor);
}

export function dateSlot(label: string, value: unknown, timeZone: string, set: (date: string) => Patch): ValueSlot {
  return { kind: "date", label, value: entered(value), text: dateText(value, timeZone), set };
}

export const isCalendarDay = (value: unknown) => typeof value === "string" && isDateWithoutTime(value);

/** So many units before or after now. */
export interface Span {
  sign: "-" | "+";
  amount: string;
  unit: string;
}

export function spanOf(value: unknown): Span | undefined {
  const [, sign, amount, unit] = /^now([+-])([^/+|-]+)([yMwdhms])$/.exec(String(value)) ?? [];
  return amount && unit ? { sign: sign === "-" ? "-" : "+", amount, unit } : undefined;
}

export const dateMathOf = ({ sign, amount, unit }: Span) => `now${sign}${amount}${unit}`;

export function unitOptions(amount: unknown, units: DateUnit[]) {
  return units.map((unit) => ({ value: unit, label: UNITS[unit] + (Number(amount) === 1 ? "" : "s") }));
}

export function spanParts(span: Span, set: (date: string) => Patch): Part[] {
  const units: DateUnit[] = span.unit === "s" ? ["s", "m", "h", "d"] : ["m", "h", "d", "w", "M", "y"];
  const whole = (amount: number | string) => (/^\d+$/.test(String(amount)) ? String(amount) : BLANK);
  return [
    numberSlot("Amount of time", span.amount, (amount) => set(dateMathOf({ ...span, amount: whole(amount) }))),
    choice("Unit of time", span.unit, unitOptions(span.amount, units), (unit) => set(dateMathOf({ ...span, unit }))),
  ];
}

export const zoneNote = (timeZone: string): Part => ({ kind: "note", text: `${timeZone.replaceAll("_", " ")} time` });

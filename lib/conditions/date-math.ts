import { InputError } from "@/lib/model/errors";
import {
  DAY,
  EARLIEST_INSTANT,
  fromWallTime,
  HOUR,
  isDateWithoutTime,
  isStorableInstant,
  LATEST_INSTANT,
  MINUTE,
  parseInstant,
  toWallTime,
} from "@/lib/model/instant";

/** When and where a condition is evaluated. */
export interface Moment {
  /** Epoch milliseconds. */
  now: number;
  timeZone: string;
}

export type DateUnit = "y" | "M" | "w" | "d" | "h" | "m" | "s";

/** Adds `amount` units or, without an amount, rounds to the unit. */
export interface DateStep {
  unit: DateUnit;
  amount?: number;
  /** Overrides the expression's direction of rounding. */
  roundUp?: boolean;
}

export interface DateExpression {
  /** "now", an ISO date or epoch milliseconds. */
  anchor: string | number;
  steps: DateStep[];
  /** Rounds to a unit's last millisecond in place of its first. */
  roundUp?: boolean;
}

const UNITS: Record<string, DateUnit> = { y: "y", M: "M", w: "w", d: "d", h: "h", H: "h", m: "m", s: "s" };
const FIXED_LENGTHS: Partial<Record<DateUnit, number>> = { h: HOUR, m: MINUTE, s: 1000 };
const STEP = /(?:([+-])(\d{0,9})|\/)([yMwdhHms])/g;
const STEPS = new RegExp(`^(?:${STEP.source}){0,20}$`);

export function tryParseDate(value: unknown): DateExpression | undefined {
  if (typeof value === "number") return isStorableInstant(value) ? { anchor: Math.floor(value), steps: [] } : undefined;
  if (typeof value !== "string") return undefined;
  const [anchor = "", math = "", ...excess] = value.startsWith("now") ? ["now", value.slice(3)] : value.split("||");
  if (excess.length > 0 || !STEPS.test(math)) return undefined;
  if (anchor !== "now" && !isStorableInstant(parseInstant(anchor))) return undefined;
  const steps = [...math.matchAll(STEP)].map(([, sign, count, unit = ""]) => ({
    unit: UNITS[unit] ?? "d",
    amount: sign ? Number(sign + (count || 1)) : undefined,
  }));
  return { anchor, steps };
}

export function parseDate(value: unknown): DateExpression {
  const expression = tryParseDate(value);
  if (expression) return expression;
  throw InputError.at([], `${JSON.stringify(value)} is not a date; write 2025-01-31, 2025-01-31T09:00:00Z or now-30d`);
}

export const isRelative = ({ anchor }: DateExpression) => anchor === "now";

export const clampInstant = (instant: number) => Math.min(Math.max(instant, EARLIEST_INSTANT), LATEST_INSTANT);

function addMonths(wallTime: number, months: number): number {
  const date = new Date(wallTime);
  const day = date.getUTCDate();
  // Ten thousand years either way is past every storable date, and keeps the arithmetic in range.
  date.setUTCMonth(date.getUTCMonth() + Math.max(-120_000, Math.min(months, 120_000)), day);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}

function addOnCalendar(wallTime: number, amount: number, unit: DateUnit): number {
  if (unit === "y" || unit === "M") return addMonths(wallTime, unit === "y" ? amount * 12 : amount);
  return wallTime + amount * (unit === "w" ? 7 * DAY : DAY);
}

function startOnCalendar(wallTime: number, unit: DateUnit): number {
  const date = new Date(wallTime);
  date.setUTCHours(0, 0, 0, 0);
  if (unit === "w") date.setUTCDate(date.getUTCDate() - ((date.getUTCDay() + 6) % 7));
  if (unit === "M") date.setUTCDate(1);
  if (unit === "y") date.setUTCMonth(0, 1);
  return date.getTime();
}

function applyStep(instant: number, { unit, amount, roundUp }: DateStep, timeZone: string): number {
  const length = FIXED_LENGTHS[unit];
  if (length && amount !== undefined) return instant + amount * length;
  const wallTime = toWallTime(instant, timeZone);
  if (length) return instant - (((wallTime % length) + length) % length) + (roundUp ? length - 1 : 0);
  if (amount !== undefined) return fromWallTime(clampInstant(addOnCalendar(wallTime, amount, unit)), timeZone);
  const start = startOnCalendar(wallTime, unit);
  return roundUp ? fromWallTime(addOnCalendar(start, 1, unit), timeZone) - 1 : fromWallTime(start, timeZone);
}

export function instantOf({ anchor, steps, roundUp = false }: DateExpression, { now, timeZone }: Moment): number {
  const start = anchor === "now" ? now : (parseInstant(anchor, timeZone) ?? 0);
  const isWholeDay = steps.length === 0 && typeof anchor === "string" && isDateWithoutTime(anchor);
  const allSteps: DateStep[] = isWholeDay && roundUp ? [{ unit: "d" }] : steps;
  return allSteps.reduce((instant, step) => clampInstant(applyStep(instant, { roundUp, ...step }, timeZone)), start);
}

/** Month and day as one number: 1231 is 31 December. */
export function monthDayOf(instant: number, timeZone: string): number {
  const date = new Date(toWallTime(Math.floor(instant), timeZone));
  return (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
}

/** The months and days that fall so many days from today. In a common year 29 February falls on the 28th. */
export function monthDaysBetween(fromDays: number, toDays: number, { now, timeZone }: Moment): number[] {
  const today = toWallTime(now, timeZone);
  const days = new Set<number>();
  for (let offset = fromDays; offset <= toDays; offset++) {
    const day = monthDayOf(today + offset * DAY, "UTC");
    days.add(day);
    if (day === 228 && monthDayOf(today + (offset + 1) * DAY, "UTC") === 301) days.add(229);
  }
  return [...days];
}

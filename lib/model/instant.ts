import { Temporal } from "temporal-polyfill";
import { z } from "zod";

/** What may follow the day in an ISO date. */
export const ISO_TIME_PATTERN =
  "(?:[T ]([01][0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:[.]([0-9]{1,9}))?)?" +
  "(Z|([+-])(0[0-9]|1[0-5])(?::?([0-5][0-9]))?)?)?";
/**
 * ISO 8601 with optional time and offset. The source is also valid in PostgreSQL, which reads stored dates with it.
 * Groups: year, month, day, hour, minute, second, fraction, zone, offset sign, offset hours, offset minutes.
 */
export const ISO_DATE_PATTERN = `^([0-9]{4})-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])${ISO_TIME_PATTERN}$`;
export const EPOCH_PATTERN = "^-?[0-9]{1,15}$";

const ISO_DATE = new RegExp(ISO_DATE_PATTERN);
const EPOCH = new RegExp(EPOCH_PATTERN);

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
const DAYS_IN_400_YEARS = 146_097;

/** The years 1 to 9999, which JavaScript and PostgreSQL write alike. */
export const EARLIEST_INSTANT = -62_135_596_800_000;
export const LATEST_INSTANT = 253_402_300_799_999;

export const isIsoDate = (text: string) => ISO_DATE.test(text);
export const isDateWithoutTime = (text: string) => text.length === 10 && isIsoDate(text);

/** What clocks in `timeZone` show at an instant, given as if it were UTC. */
export function toWallTime(instant: number, timeZone: string): number {
  if (timeZone === "UTC") return instant;
  return instant + Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(timeZone).offsetNanoseconds / 1e6;
}

/** The instant at which clocks in `timeZone` show `wallTime`, given as if it were UTC. */
export function fromWallTime(wallTime: number, timeZone: string): number {
  if (timeZone === "UTC") return wallTime;
  const wall = Temporal.Instant.fromEpochMilliseconds(wallTime).toZonedDateTimeISO("UTC").toPlainDateTime();
  // "later" is how PostgreSQL reads a time that daylight saving skips or repeats.
  return wall.toZonedDateTime(timeZone, { disambiguation: "later" }).epochMilliseconds;
}

function parseIsoDate(text: string, timeZone: string): number | undefined {
  const match = ISO_DATE.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = "", zone, sign, zoneHours, zoneMinutes] =
    match;
  // Date.UTC takes the years below 100 for the 1900s, and the calendar repeats every 400 years.
  const startOf = (month: number, day: number) =>
    Date.UTC(Number(year) + 400, month - 1, day) - DAYS_IN_400_YEARS * DAY;
  const midnight = startOf(Number(month), Number(day));
  if (year === "0000" || midnight >= startOf(Number(month) + 1, 1)) return undefined;

  const milliseconds = Number(second) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  const wallTime = midnight + Number(hour) * HOUR + Number(minute) * MINUTE + milliseconds;
  if (!zone) return fromWallTime(wallTime, timeZone);
  const offset = Number(zoneHours ?? 0) * HOUR + Number(zoneMinutes ?? 0) * MINUTE;
  return sign === "-" ? wallTime + offset : wallTime - offset;
}

/** Epoch milliseconds of an ISO date or of a count of milliseconds. A date without an offset is read in `timeZone`. */
export function parseInstant(value: unknown, timeZone = "UTC"): number | undefined {
  if (typeof value === "number") return value;
  if (typeof value !== "string") return undefined;
  return EPOCH.test(value) ? Number(value) : parseIsoDate(value, timeZone);
}

let lastWritten = { instant: 0, text: new Date(0).toISOString() };

/** UTC to the millisecond. A request writes the same instant many times over, so the last one is remembered. */
export function formatTimeStamp(instant: number): string {
  if (instant !== lastWritten.instant) lastWritten = { instant, text: new Date(instant).toISOString() };
  return lastWritten.text;
}

/** UTC to the second, the form in which the API and rules write times. */
export const formatInstant = (instant: number | string | Date) =>
  `${formatTimeStamp(typeof instant === "number" ? instant : new Date(instant).getTime()).slice(0, 19)}Z`;

export const isStorableInstant = (instant: number | undefined): instant is number =>
  instant !== undefined && instant >= EARLIEST_INSTANT && instant <= LATEST_INSTANT;

export function isTimeZone(name: string): boolean {
  try {
    // A bare offset is refused because PostgreSQL reads its sign the other way round.
    return /^[a-z]/i.test(name) && Boolean(new Intl.DateTimeFormat("en", { timeZone: name }));
  } catch {
    return false;
  }
}

/** A date field, kept as it was written. */
export const dateField = z
  .union([z.string(), z.number()])
  .refine((value) => isStorableInstant(parseInstant(value)), "Expected an ISO 8601 date or epoch milliseconds");

/** A date field that has a column of its own; it becomes UTC with milliseconds. */
export const timeStampField = dateField.transform((value) => new Date(parseInstant(value) ?? 0).toISOString());

export const timeZoneField = z.string().refine(isTimeZone, "Expected a time zone such as Europe/Zurich");

import { Temporal } from "temporal-polyfill";
import { InputError } from "@/lib/model/errors";

// The date patterns in which Unomi's clients ask for bucket keys.

type Field = (date: Temporal.ZonedDateTime, width: number) => string;

const padded =
  (read: (date: Temporal.ZonedDateTime) => number | undefined): Field =>
  (date, width) =>
    String(read(date)).padStart(width, "0");

const year =
  (read: (date: Temporal.ZonedDateTime) => number | undefined): Field =>
  (date, width) =>
    padded(read)(date, width).slice(width === 2 ? -2 : 0);

const nameLength = (width: number) => (width > 3 ? "long" : "short");

const FIELDS: Record<string, Field> = {
  y: year((date) => date.year),
  u: year((date) => date.year),
  Y: year((date) => date.yearOfWeek),
  Q: padded((date) => Math.ceil(date.month / 3)),
  M: (date, width) =>
    width > 2 ? date.toLocaleString("en", { month: nameLength(width) }) : padded(({ month }) => month)(date, width),
  w: padded((date) => date.weekOfYear),
  d: padded((date) => date.day),
  E: (date, width) => date.toLocaleString("en", { weekday: nameLength(width) }),
  H: padded((date) => date.hour),
  m: padded((date) => date.minute),
  s: padded((date) => date.second),
  S: padded((date) => date.millisecond),
  X: (date) => (date.offsetNanoseconds === 0 ? "Z" : date.offset),
  Z: (date) => date.offset.replace(":", ""),
};

const ISO = "yyyy-MM-dd'T'HH:mm:ss.SSSXXX";
const NAMED = new Map([
  ["date", "yyyy-MM-dd"],
  ["date_time", ISO],
  ["date_optional_time", ISO],
  ["year_month", "yyyy-MM"],
  ["year", "yyyy"],
]);
const MAX_PATTERN_LENGTH = 100;

/** Returns the function that writes an instant. Without a pattern it writes ISO 8601. */
export function dateFormatter(pattern: unknown, timeZone: string): (instant: number) => string {
  if (pattern === "epoch_millis") return String;
  const given = pattern || ISO;
  if (typeof given !== "string" || given.length > MAX_PATTERN_LENGTH) {
    throw InputError.at([], "Expected a date pattern such as yyyy-MM-dd");
  }
  const tokens = (NAMED.get(given.replace(/^strict_/, "")) ?? given).matchAll(/'([^']*)'|([a-zA-Z])\2*|./gs);
  const parts = [...tokens].map(([token, quoted, letter]) => {
    if (!letter) return () => quoted ?? token;
    const field = FIELDS[letter];
    if (!field) throw InputError.at([], `"${letter}" is not one of the letters ${Object.keys(FIELDS).join(" ")}`);
    return (date: Temporal.ZonedDateTime) => field(date, token.length);
  });
  return (instant) => {
    const date = Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(timeZone);
    return parts.map((part) => part(date)).join("");
  };
}

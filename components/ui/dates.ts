import { createContext, use } from "react";
import { DAY, isStorableInstant, MINUTE, parseInstant } from "@/lib/model/instant";
import { formatDuration } from "./format";

/** An ISO date or epoch milliseconds. */
export type When = string | number;

/** Writes dates as they are in one time zone. What is no date comes back as it was. */
export function datesIn(timeZone: string, now = Date.now) {
  const fields = { year: "numeric", month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" } as const;
  const format = new Intl.DateTimeFormat("en-US", { ...fields, hourCycle: "h23", timeZone });

  function partsOf(instant: number) {
    const parts = Object.fromEntries(format.formatToParts(instant).map(({ type, value }) => [type, value]));
    return { day: `${parts.day} ${parts.month}`, year: parts.year, time: `${parts.hour}:${parts.minute}` };
  }

  const time = (instant: number) => partsOf(instant).time;
  const fullDate = (instant: number) => `${partsOf(instant).day} ${partsOf(instant).year}`;
  const date = (instant: number) =>
    partsOf(instant).year === partsOf(now()).year ? partsOf(instant).day : fullDate(instant);

  function day(instant: number): string {
    if (fullDate(instant) === fullDate(now())) return "Today";
    return fullDate(instant) === fullDate(now() - DAY) ? "Yesterday" : date(instant);
  }

  function relative(instant: number): string {
    const elapsed = now() - instant;
    if (Math.abs(elapsed) < MINUTE) return "just now";
    return elapsed > 0 ? `${formatDuration(elapsed)} ago` : `in ${formatDuration(-elapsed)}`;
  }

  const reading = (write: (instant: number) => string) => (when: When) => {
    const instant = parseInstant(when, timeZone);
    return isStorableInstant(instant) ? write(instant) : String(when);
  };

  return {
    timeZone,
    /** "14:28" */
    time: reading(time),
    /** "14 Feb", with the year unless it is this one. */
    date: reading(date),
    /** "14 Feb 2026" */
    fullDate: reading(fullDate),
    /** "Today", "Yesterday" or the date. */
    day: reading(day),
    /** "Today, 14:28" */
    dateTime: reading((instant) => `${day(instant)}, ${time(instant)}`),
    /** "4 minutes ago" */
    relative: reading(relative),
  };
}

export type Dates = ReturnType<typeof datesIn>;

export const DatesContext = createContext(datesIn("UTC"));

/** Date formats in the workspace's time zone. */
export const useDates = () => use(DatesContext);

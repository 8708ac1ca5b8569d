import type { Properties } from "@/lib/model/json";
import { dateSlot, isCalendarDay, spanOf, spanParts, zoneNote } from "./dates";
import { BLANK, choice, numberSlot, optionsOf, type Part, type Patch, words } from "./parts";

const MODES = {
  always: "at any time",
  last: "in the last",
  ago: "more than … ago",
  on: "on",
  between: "between",
  since: "since",
  until: "up to",
};
type Mode = keyof typeof MODES;

const isSet = (value: unknown) => value != null && value !== "";

function modeOfDates({ fromDate, toDate }: Properties): Mode {
  if (!isSet(toDate)) return isSet(fromDate) ? "since" : "always";
  if (!isSet(fromDate)) return spanOf(toDate)?.sign === "-" ? "ago" : "until";
  const isOneDay = fromDate === toDate && (isCalendarDay(toDate) || toDate === BLANK);
  return isOneDay ? "on" : "between";
}

function startOf(mode: string, given: Properties): Patch {
  const day = (value: unknown) => (isCalendarDay(value) ? value : BLANK);
  const [from, to] = [day(given.fromDate), day(given.toDate)];
  const starts: Record<string, Patch> = {
    last: { numberOfDays: 30 },
    ago: { toDate: "now-30d" },
    on: { fromDate: from, toDate: from },
    // Equal ends would read as "on".
    between: { fromDate: from, toDate: to === from || to === BLANK ? "now/d" : to },
    since: { fromDate: from },
    until: { toDate: to },
  };
  return { numberOfDays: undefined, fromDate: undefined, toDate: undefined, ...starts[mode] };
}

function dateParts(mode: Mode, { fromDate, toDate }: Properties, timeZone: string): Part[] {
  const span = spanOf(toDate);
  if (mode === "ago" && span) return [...spanParts(span, (date) => ({ toDate: date })), words("ago")];
  const from = dateSlot("From", fromDate, timeZone, (date) => ({ fromDate: date || BLANK }));
  const to = dateSlot("To", toDate, timeZone, (date) => ({ toDate: date || BLANK }));
  const day = dateSlot("Day", fromDate, timeZone, (date) => ({ fromDate: date || BLANK, toDate: date || BLANK }));
  const slots: Partial<Record<Mode, Part[]>> = {
    on: [day],
    between: [from, words("and"), to],
    since: [from],
    until: [to],
  };
  return slots[mode] ? [...slots[mode], zoneNote(timeZone)] : [];
}

/** "in the last 30 days": `numberOfDays`, `fromDate` and `toDate`. */
export function windowParts(given: Properties, timeZone: string): Part[] {
  const { numberOfDays } = given;
  const byDates = modeOfDates(given);
  const spoken = (mode: Mode) => MODES[mode].replace(/ ….*/, "");
  const slot = (mode: Mode): Part => ({
    ...choice("When", mode, optionsOf(MODES), (next) => startOf(next, given)),
    text: spoken(mode),
    quiet: mode === "always",
  });
  if (!isSet(numberOfDays)) return [slot(byDates), ...dateParts(byDates, given, timeZone)];
  return [
    slot("last"),
    numberSlot("Days", numberOfDays, (days) => ({ numberOfDays: days })),
    words(Number(numberOfDays) === 1 ? "day" : "days"),
    ...(byDates === "always" ? [] : [words(`and ${spoken(byDates)}`), ...dateParts(byDates, given, timeZone)]),
  ];
}

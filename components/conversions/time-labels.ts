import { datesIn } from "@/components/ui/dates";
import type { Timeline } from "@/lib/services/goals/report";

/** What to call the period that starts at an instant. */
export function periodNamer({ unit, timeZone }: Timeline): (start: number) => string {
  const { date, time, fullDate } = datesIn(timeZone);
  const lastWords = (count: number) => (start: number) => fullDate(start).split(" ").slice(-count).join(" ");
  const hour = (start: number) => `${date(start)}, ${time(start)}`;
  return { hour, day: date, week: date, month: lastWords(2), year: lastWords(1) }[unit];
}

export const describePeriods = ({ unit, timeZone }: Timeline) => `By ${unit}, ${timeZone.replaceAll("_", " ")} time`;

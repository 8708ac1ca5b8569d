"use client";

import { useDates, type When } from "./dates";

interface TimeProps {
  value: When;
  format?: "relative" | "time" | "date" | "day" | "dateTime";
  className?: string;
}

/** A date that shows its exact time and zone on hover. */
export function Time({ value, format = "relative", className }: TimeProps) {
  const dates = useDates();
  return (
    <time title={`${dates.fullDate(value)}, ${dates.time(value)} (${dates.timeZone})`} className={className}>
      {dates[format](value)}
    </time>
  );
}

import { Badge } from "@/components/ui/badge";
import { type Dates, useDates } from "@/components/ui/dates";
import { humanize } from "@/lib/conditions/vocabulary";
import { isDateWithoutTime, isIsoDate } from "@/lib/model/instant";
import { isObject } from "@/lib/model/json";

const NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 10, useGrouping: "min2" });

/** Any stored value in words. A four-digit number is not grouped, since it may be a year. */
export function valueText(value: unknown, dates: Dates): string {
  if (value == null) return "";
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "number") return NUMBER.format(value);
  if (Array.isArray(value))
    return value.map((entry) => valueText(entry, dates)).join(value.some(isObject) ? "; " : ", ");
  if (isObject(value))
    return Object.entries(value)
      .map(([key, entry]) => `${humanize(key)}: ${valueText(entry, dates)}`)
      .join(", ");
  const text = String(value);
  if (isDateWithoutTime(text)) return dates.fullDate(text);
  return isIsoDate(text) ? dates.dateTime(text) : text;
}

export function PropertyValue({ value }: { value: unknown }) {
  const dates = useDates();
  if (!Array.isArray(value) || value.some(isObject)) return valueText(value, dates);
  return (
    <span className="flex flex-wrap gap-1">
      {[...new Set(value.map((entry) => valueText(entry, dates)))].map((text) => (
        <Badge key={text} className="max-w-full">
          <span className="truncate">{text}</span>
        </Badge>
      ))}
    </span>
  );
}

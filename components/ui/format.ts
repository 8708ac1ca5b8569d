import { DAY, HOUR, MINUTE } from "@/lib/model/instant";

const NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });

export const formatNumber = (value: number) => NUMBER.format(value);
export const formatCompact = (value: number) => COMPACT.format(value);

/** A share from 0 to 1. Only none reads 0%, and only all reads 100%. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share > 0.99 && share < 1) return ">99%";
  return `${Number((share * 100).toFixed(Math.abs(share) < 0.1 ? 1 : 0))}%`;
}

/** "1 event", "2,000 events", `plural(3, "person", "people")`. */
export const plural = (count: number, one: string, many = `${one}s`) =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

const UNITS = [
  ["year", 365 * DAY],
  ["month", 30 * DAY],
  ["day", DAY],
  ["hour", HOUR],
  ["minute", MINUTE],
] as const;

/** In the largest whole unit: "12 minutes". */
export function formatDuration(milliseconds: number): string {
  const [unit, length] = UNITS.find(([, length]) => milliseconds >= length) ?? ["second", 1000];
  return plural(Math.floor(milliseconds / length), unit);
}

/** "340 kB", "1.2 GB". */
export function formatBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  const size = bytes / 1000 ** power;
  return `${formatNumber(Number(size.toFixed(size < 10 ? 1 : 0)))} ${units[power]}`;
}

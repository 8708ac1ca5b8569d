import { instantOf, type Moment } from "@/lib/conditions/date-math";
import { instantText } from "@/lib/conditions/describe/dates";
import { numberText } from "@/lib/conditions/describe/parts";
import { DAY } from "@/lib/model/instant";

const RANGES = 10;

/** Round numbers that cut [low, high] into about ten ranges. */
export function numberEdges(low: number, high: number): number[] {
  const rough = (high - low) / RANGES;
  if (!(rough > 0 && Number.isFinite(rough))) return [low];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10) * power;
  const first = Math.floor(low / step) + 1;
  const edges = Array.from({ length: RANGES + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
  return edges.filter((edge, index) => index === 0 || edge <= high);
}

const CALENDAR_STEPS = [
  { unit: "d", amount: 1, days: 1 },
  { unit: "w", amount: 1, days: 7 },
  { unit: "M", amount: 1, days: 30 },
  { unit: "M", amount: 3, days: 91 },
  { unit: "y", amount: 1, days: 365 },
  { unit: "y", amount: 5, days: 1826 },
] as const;
const LONGEST_STEP = { unit: "y", amount: 10 } as const;

/** The starts of days, weeks, months or years that do the same for two instants. */
export function dateEdges(low: number, high: number, moment: Moment): number[] {
  const { unit, amount } = CALENDAR_STEPS.find(({ days }) => days * DAY * RANGES >= high - low) ?? LONGEST_STEP;
  const edgeAt = (index: number) =>
    instantOf({ anchor: low, steps: [{ unit }, { unit, amount: amount * index }] }, moment);
  const edges = Array.from({ length: RANGES + 1 }, (_, index) => edgeAt(index + 1));
  return edges.filter((edge, index) => index === 0 || edge <= high);
}

/** One name for what lies below the first edge, one between each two, and one from the last on. */
export function rangeNames(edges: number[], type: "number" | "date", timeZone: string): string[] {
  const textOf = (edge: number) => (type === "date" ? instantText(edge, timeZone) : numberText(edge));
  const names = edges.map((edge, index) => {
    const next = edges[index + 1];
    if (type === "date") return `From ${textOf(edge)}`;
    return next === undefined ? `${textOf(edge)} or more` : `${textOf(edge)} to under ${textOf(next)}`;
  });
  return [`${type === "date" ? "Before" : "Under"} ${textOf(edges[0] ?? 0)}`, ...names];
}

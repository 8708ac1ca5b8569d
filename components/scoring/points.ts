import { formatNumber } from "@/components/ui/format";

const MOST_POINTS = 1_000_000;

export function faultInPoints(value: number): string | undefined {
  if (!Number.isInteger(value)) return "Enter a whole number of points. A negative one lowers the score.";
  return Math.abs(value) > MOST_POINTS ? `Enter at most ${formatNumber(MOST_POINTS)} points, up or down.` : undefined;
}

export const signed = (points: number) => `${points < 0 ? "−" : "+"}${formatNumber(Math.abs(points))}`;

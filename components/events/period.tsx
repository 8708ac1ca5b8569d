import { Chart } from "@/components/ui/chart";
import { useDates } from "@/components/ui/dates";
import { Select } from "@/components/ui/select";
import { useUrlState } from "@/components/ui/use-url-state";
import type { Period } from "@/lib/services/browse/periods";

const OPTIONS = [
  { value: "24h", label: "Last 24 hours" },
  { value: "7d", label: "Last 7 days" },
  { value: "30d", label: "Last 30 days" },
  { value: "90d", label: "Last 90 days" },
] as const;

/** The period of a page's figures, kept in the URL. */
export function usePeriod() {
  const [chosen, setPeriod] = useUrlState("period", "30d");
  const { value, label } = OPTIONS.find((option) => option.value === chosen) ?? OPTIONS[2];
  return { period: value, label: label.toLowerCase(), setPeriod };
}

export function PeriodSelect({ variant }: { variant?: "soft" }) {
  const { period, setPeriod } = usePeriod();
  return <Select aria-label="Period" variant={variant} value={period} onChange={setPeriod} options={OPTIONS} />;
}

interface PeriodChartProps {
  label: string;
  period: Period;
  starts: number[];
  series: { name: string; counts: number[] }[];
  height?: number;
}

export function PeriodChart({ period, starts, series, ...chart }: PeriodChartProps) {
  const dates = useDates();
  const points = starts.map((start, index) => ({
    label: period === "24h" ? dates.time(start) : dates.date(start),
    values: series.map(({ counts }) => counts[index] ?? 0),
  }));
  return <Chart series={series.map(({ name }) => name)} points={points} {...chart} />;
}

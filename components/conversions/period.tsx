import { useScope } from "@/components/scopes/use-scope";
import { Select } from "@/components/ui/select";
import { useUrlState } from "@/components/ui/use-url-state";

export const RECENT_DAYS = [
  { value: "1", label: "Last 24 hours" },
  { value: "7", label: "Last 7 days" },
  { value: "30", label: "Last 30 days" },
  { value: "90", label: "Last 90 days" },
  { value: "365", label: "Last 365 days" },
];

const OPTIONS = [{ value: "", label: "All time" }, ...RECENT_DAYS];

/** The period in the URL and the scope in the switcher. */
export function useReportFilter() {
  const [days] = useUrlState("days");
  return { scope: useScope(), days: RECENT_DAYS.some(({ value }) => value === days) ? days : undefined };
}

export function ReportPeriod() {
  const [days, setDays] = useUrlState("days");
  return <Select aria-label="Period" value={days} onChange={setDays} options={OPTIONS} />;
}

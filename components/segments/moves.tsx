import { formatNumber } from "@/components/ui/format";
import type { Day } from "@/lib/services/segments/insights";

export const totalOf = (days: Day[], field: "joins" | "exits") => days.reduce((sum, day) => sum + day[field], 0);

/** How many joined and left over some days. */
export function Moves({ days }: { days: Day[] }) {
  const [joins, exits] = [totalOf(days, "joins"), totalOf(days, "exits")];
  if (joins + exits === 0) return <span className="text-muted">No change</span>;
  return (
    <span className="inline-flex gap-2">
      {joins > 0 && <span className="text-green">+{formatNumber(joins)}</span>}
      {exits > 0 && <span className="text-danger">−{formatNumber(exits)}</span>}
    </span>
  );
}

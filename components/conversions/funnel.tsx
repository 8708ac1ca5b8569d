import { formatNumber, formatPercent } from "@/components/ui/format";
import type { FunnelStep, Stage } from "@/lib/services/goals/funnel";

const STAGE_NAMES: Record<Stage, string> = {
  visited: "All sessions",
  entered: "Entered the campaign",
  started: "Started",
  reached: "Reached the target",
};

/** The sessions at each stage, with their share of the stage before. */
export function Funnel({ steps }: { steps: FunnelStep[] }) {
  const most = steps[0]?.sessions || 1;
  return (
    <ol aria-label="Funnel" className="flex flex-col gap-3">
      {steps.map(({ stage, sessions }, index) => {
        const before = steps[index - 1]?.sessions;
        return (
          <li key={stage}>
            <p className="mb-1 flex items-baseline gap-2 tabular-nums">
              <span className="grow">{STAGE_NAMES[stage]}</span>{" "}
              {before ? <span className="text-muted text-xs">{formatPercent(sessions / before)}</span> : null}{" "}
              <span className="font-medium">{formatNumber(sessions)}</span>
            </p>
            <div aria-hidden className="h-3 overflow-hidden rounded-sm bg-subtle">
              {sessions > 0 && (
                <div
                  className="h-full min-w-0.5 bg-chart transition-[width]"
                  style={{ width: `${(100 * sessions) / most}%` }}
                />
              )}
            </div>
          </li>
        );
      })}
    </ol>
  );
}

import clsx from "clsx";

interface BarProps {
  label: string;
  value: number;
  max: number;
  /** Sets the width. */
  className?: string;
}

function Bar({ role, label, value, max, className = "w-full" }: BarProps & { role: "meter" | "progressbar" }) {
  const shown = Math.max(0, Math.min(value, max));
  const range = { role, "aria-label": label, "aria-valuemin": 0, "aria-valuemax": max, "aria-valuenow": shown };
  return (
    <span {...range} className={clsx("block h-1 shrink-0 overflow-hidden rounded-full bg-line", className)}>
      <span
        className={clsx("block h-full rounded-full bg-chart transition-[width]", shown > 0 && "min-w-0.5")}
        style={{ width: `${max > 0 ? (100 * shown) / max : 0}%` }}
      />
    </span>
  );
}

/** A share of a whole. */
export const Meter = (props: BarProps) => <Bar role="meter" {...props} />;

/** How far some work has come. */
export const Progress = (props: BarProps) => <Bar role="progressbar" {...props} />;

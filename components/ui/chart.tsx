"use client";

import { lazy, type ReactNode, Suspense } from "react";
import type { PlotProps } from "./chart-plot";
import { formatNumber } from "./format";
import { Meter } from "./meter";

const Plot = lazy(() => import("./chart-plot"));

/** Bars (stacked when there are several series) or an area, over labelled points. Recharts loads on first use. */
export function Chart({ label, height = 180, ...plot }: PlotProps & { label: string; height?: number }) {
  return (
    <div role="img" aria-label={label} style={{ height }} className="min-w-0 text-xs **:outline-none">
      <Suspense>
        <Plot {...plot} />
      </Suspense>
    </div>
  );
}

interface BarListProps {
  items: readonly { name: string; label?: ReactNode; value: number }[];
  /** What a full bar stands for; by default the largest value. */
  max?: number;
  format?(value: number): string;
}

/** A ranking: a name, a bar and a figure in each row. */
export function BarList({
  items,
  max = Math.max(...items.map((item) => item.value)),
  format = formatNumber,
}: BarListProps) {
  return (
    <ul className="grid grid-cols-[minmax(0,1fr)_auto_auto] items-center gap-x-3 gap-y-2.5">
      {items.map(({ name, label, value }, index) => (
        <li key={index} className="col-span-3 grid grid-cols-subgrid items-center">
          <span className="truncate">{label ?? name}</span>
          <Meter label={name} value={value} max={max} className="w-20" />
          <span className="text-right text-muted text-xs tabular-nums">{format(value)}</span>
        </li>
      ))}
    </ul>
  );
}

import {
  Area,
  Bar,
  CartesianGrid,
  ComposedChart,
  Legend,
  ReferenceLine,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from "recharts";
import { formatCompact, formatNumber, formatPercent } from "./format";

interface Point {
  label: string;
  /** One for each series. Null leaves a gap. */
  values: readonly (number | null)[];
  /** A few characters that flag this point. */
  mark?: string;
}

export interface PlotProps {
  kind?: "bar" | "area";
  /** Their names. */
  series: readonly string[];
  points: readonly Point[];
  /** Without axes and grid. */
  bare?: boolean;
  /** The bars of several series stand beside each other, not on top. */
  sideBySide?: boolean;
  /** The second series is only there to compare the first with, and is grey. */
  baseline?: boolean;
  /** The values are shares from 0 to 1. */
  percent?: boolean;
}

const COLOURS = ["chart", "violet", "blue", "orange", "green", "faint"].map((token) => `var(--color-${token})`);
const AXIS = { tickLine: false, axisLine: false, tick: { fill: "var(--color-muted)", fontSize: 11 } };
const TOOLTIP = {
  background: "var(--color-surface)",
  border: "1px solid var(--color-line-strong)",
  borderRadius: 8,
  boxShadow: "var(--shadow-float)",
};

export default function Plot({ kind = "bar", series, points, bare, sideBySide, baseline, percent }: PlotProps) {
  const marked = points.filter(({ mark }) => mark);
  const headroom = marked.length > 0 ? 18 : 6;
  // A value between two gaps has no line to show it.
  const hasGaps = points.length === 1 || points.some(({ values }) => values.includes(null));
  const several = series.length > 1;
  return (
    <ResponsiveContainer initialDimension={{ width: 300, height: 40 }}>
      <ComposedChart
        data={[...points]}
        accessibilityLayer={false}
        barCategoryGap="14%"
        barGap={1}
        margin={{ top: bare ? 0 : headroom, right: 0, bottom: 0, left: 0 }}
      >
        {!bare && <CartesianGrid vertical={false} stroke="var(--color-line)" />}
        <XAxis dataKey="label" hide={bare} minTickGap={28} {...AXIS} height={22} />
        <YAxis
          hide={bare}
          width={38}
          allowDecimals={Boolean(percent)}
          tickFormatter={percent ? formatPercent : formatCompact}
          domain={[0, bare ? "dataMax" : "auto"]}
          {...AXIS}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: "var(--color-line-strong)" }}
          contentStyle={TOOLTIP}
          itemStyle={{ color: "var(--color-ink-soft)", padding: 0 }}
          formatter={(value) => (percent ? formatPercent : formatNumber)(Number(value))}
        />
        {several && (
          <Legend
            iconType="circle"
            iconSize={8}
            itemSorter={null}
            formatter={(name) => <span className="mr-1 text-ink-soft">{name}</span>}
          />
        )}
        {series.map((name, index) => {
          const colour = baseline && index === 1 ? "var(--color-line-strong)" : COLOURS[index % COLOURS.length];
          const shared = {
            name,
            dataKey: (point: Point) => point.values[index],
            fill: colour,
            isAnimationActive: false,
          };
          return kind === "bar" ? (
            <Bar
              key={name}
              {...shared}
              stackId={sideBySide ? undefined : "all"}
              maxBarSize={36}
              radius={several ? 0 : [2, 2, 0, 0]}
            />
          ) : (
            <Area
              key={name}
              {...shared}
              stroke={colour}
              strokeWidth={2}
              fillOpacity={0.12}
              dot={hasGaps && { r: 2, fillOpacity: 1 }}
            />
          );
        })}
        {marked.map(({ label, mark }) => (
          <ReferenceLine
            key={label}
            x={label}
            stroke="var(--color-orange)"
            strokeDasharray="3 3"
            label={{ value: mark, position: "top", fill: "var(--color-orange)", fontSize: 11 }}
          />
        ))}
      </ComposedChart>
    </ResponsiveContainer>
  );
}

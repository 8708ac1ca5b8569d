import { Area, Bar, CartesianGrid, ComposedChart, Legend, ResponsiveContainer, Tooltip, XAxis, YAxis } from "recharts";
import { formatCompact, formatNumber } from "./format";

interface Point {
  label: string;
  /** One for each series. */
  values: readonly number[];
}

export interface PlotProps {
  kind?: "bar" | "area";
  /** Their names. */
  series: readonly string[];
  points: readonly Point[];
  /** Without axes and grid. */
  bare?: boolean;
}

const COLOURS = ["chart", "violet", "blue", "orange", "green", "faint"].map((token) => `var(--color-${token})`);
const AXIS = { tickLine: false, axisLine: false, tick: { fill: "var(--color-muted)", fontSize: 11 } };
const TOOLTIP = {
  background: "var(--color-surface)",
  border: "1px solid var(--color-line-strong)",
  borderRadius: 8,
  boxShadow: "var(--shadow-float)",
};

export default function Plot({ kind = "bar", series, points, bare }: PlotProps) {
  const several = series.length > 1;
  return (
    <ResponsiveContainer initialDimension={{ width: 300, height: 40 }}>
      <ComposedChart
        data={[...points]}
        accessibilityLayer={false}
        barCategoryGap="14%"
        margin={{ top: bare ? 0 : 6, right: 0, bottom: 0, left: 0 }}
      >
        {!bare && <CartesianGrid vertical={false} stroke="var(--color-line)" />}
        <XAxis dataKey="label" hide={bare} minTickGap={28} {...AXIS} height={22} />
        <YAxis
          hide={bare}
          width={38}
          allowDecimals={false}
          tickFormatter={formatCompact}
          domain={[0, bare ? "dataMax" : "auto"]}
          {...AXIS}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: "var(--color-line-strong)" }}
          contentStyle={TOOLTIP}
          itemStyle={{ color: "var(--color-ink-soft)", padding: 0 }}
          formatter={(value) => formatNumber(Number(value))}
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
          const colour = COLOURS[index % COLOURS.length];
          const shared = {
            name,
            dataKey: (point: Point) => point.values[index],
            fill: colour,
            isAnimationActive: false,
          };
          return kind === "bar" ? (
            <Bar key={name} {...shared} stackId="all" maxBarSize={36} radius={several ? 0 : [2, 2, 0, 0]} />
          ) : (
            <Area key={name} {...shared} stroke={colour} strokeWidth={2} fillOpacity={0.12} />
          );
        })}
      </ComposedChart>
    </ResponsiveContainer>
  );
}

export function percentile(values: number[], rank: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor((sorted.length * rank) / 100))] ?? Number.NaN;
}

export const median = (values: number[]) => percentile(values, 50);

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The median of each measurement. They take turns, so that a slow spell of the machine falls on all alike. */
export async function inTurns<Name extends string>(rounds: number, measures: Record<Name, () => Promise<number>>) {
  const entries = Object.entries<() => Promise<number>>(measures).map(([name, measure]) => ({
    name,
    measure,
    values: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) for (const { measure, values } of entries) values.push(await measure());
  // The keys are those of `measures`.
  return Object.fromEntries(entries.map(({ name, values }) => [name, median(values)])) as Record<Name, number>;
}

/** One row of the report. The target is for the ratio to the baseline, or with no baseline for the figure itself. */
export interface Figure {
  work: string;
  unit: string;
  portrait: number;
  baseline?: number;
  atLeast?: number;
  atMost?: number;
}

const written = (value: number) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export const TABLE_HEAD = "| Work | Portrait | Baseline | Ratio | Target | Met |\n|---|--:|--:|--:|--:|---|";

export function rowOf({ work, unit, portrait, baseline, atLeast, atMost }: Figure): string {
  const judged = portrait / (baseline ?? 1);
  const target = [atLeast !== undefined && `≥ ${atLeast}`, atMost !== undefined && `≤ ${atMost}`].find(Boolean);
  const isMet = judged >= (atLeast ?? -Infinity) && judged <= (atMost ?? Infinity);
  const comparison = baseline === undefined ? ["", ""] : [`${written(baseline)} ${unit}`, written(judged)];
  const verdict = target ? [target, isMet ? "yes" : "**no**"] : ["", ""];
  return `| ${[work, `${written(portrait)} ${unit}`, ...comparison, ...verdict].join(" | ")} |`;
}

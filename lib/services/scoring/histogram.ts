import type { ScorePair } from "@/lib/db/reports/scores";

/** The scores from `from` to `to`, both included, and how many people have one under the draft and as saved. */
export interface Bin {
  from: number;
  to: number;
  draft: number;
  saved: number;
}

const MAX_BINS = 12;

/** The narrowest of 1, 2, 5, 10, 20 and so on that covers the scores with few enough bins. */
function widthFor(low: number, high: number): number {
  for (let power = 1; ; power *= 10) {
    const fits = (width: number) => Math.floor(high / width) - Math.floor(low / width) < MAX_BINS;
    const width = [power, 2 * power, 5 * power].find(fits);
    if (width) return width;
  }
}

/** A bin for each score while there are few, else ranges of equal width. Draft and saved scores share the bins. */
export function histogramOf(pairs: ScorePair[]): Bin[] {
  const scores = [...new Set(pairs.flatMap(({ draft, saved }) => [draft, saved ?? draft]))].sort((a, b) => a - b);
  const [low = 0, high = 0] = [scores[0], scores.at(-1)];
  const isFew = scores.length <= MAX_BINS;
  const width = isFew ? 1 : widthFor(low, high);
  const startOf = (score: number) => Math.floor(score / width) * width;
  const starts = isFew
    ? scores
    : Array.from({ length: (startOf(high) - startOf(low)) / width + 1 }, (_, index) => startOf(low) + index * width);

  const bins = new Map(starts.map((from) => [from, { from, to: from + width - 1, draft: 0, saved: 0 }]));
  for (const pair of pairs) {
    for (const side of ["draft", "saved"] as const) {
      const score = pair[side];
      const bin = score === null ? undefined : bins.get(startOf(score));
      if (bin) bin[side] += pair.people;
    }
  }
  return [...bins.values()];
}

import type { Figure } from "./figures";
import { measureCounts } from "./measures/counts";
import { measureRebuild } from "./measures/rebuild";
import { measureScreens } from "./measures/screens";
import { measureMoreData, measureMoreDefinitions, measureTracking } from "./measures/tracking";
import { measureTransfer } from "./measures/transfer";
import { type Served, type Stores, withPortrait } from "./store";

export const PARTS = ["counts", "screens", "tracking", "growth", "rebuild", "transfer"] as const;
export type Part = (typeof PARTS)[number];

export interface Run {
  stores: Stores;
  /** In the large store. The small one has a tenth. */
  people: number;
  parts: readonly Part[];
  folder: string;
  report(figure: Figure): void;
}

/** Those that only read come first, so they see the stores as they were built. */
export async function runSuite({ stores, people, parts, folder, report }: Run): Promise<void> {
  const tenth = Math.round(people / 10);
  const reportAll = async (figures: AsyncIterable<Figure>) => {
    for await (const figure of figures) report(figure);
  };
  const serving = (size: number, use: (served: Served) => Promise<void>) =>
    stores.withCopy(size, (store) => withPortrait(store, (server) => use({ server, ...store })));

  async function onBoth(large: Served, small: Served): Promise<void> {
    if (parts.includes("counts")) await reportAll(measureCounts(large));
    if (parts.includes("screens")) await reportAll(measureScreens(large, small));
    if (parts.includes("tracking")) await reportAll(measureTracking(large));
    if (parts.includes("growth")) {
      report(await measureMoreData(large, small));
      await serving(tenth, async (crowded) => report(await measureMoreDefinitions(crowded, small)));
    }
    if (parts.includes("rebuild")) await reportAll(measureRebuild(large));
  }

  if (parts.some((part) => part !== "transfer"))
    await serving(people, (large) => serving(tenth, (small) => onBoth(large, small)));
  if (!parts.includes("transfer")) return;
  for (const rows of [tenth, people])
    await stores.withCopy(0, (empty) => reportAll(measureTransfer(empty, rows, folder)));
}

import { resolveRows } from "@/lib/conditions/explain/rows";
import { rankedPeople, type ScorePair, scoreDraft, summariseScores } from "@/lib/db/reports/scores";
import { requireDefinition } from "../library/read";
import type { Portrait } from "../portrait";
import { totals } from "../totals";
import { histogramOf } from "./histogram";

/** Elements that may be unfinished, and the saved plan that they would replace. */
export interface DraftPlan {
  planId?: string;
  elements: { condition?: unknown; value: number }[];
}

const TOP_PEOPLE = 5;

/** The scores that a draft would give. Faulty rows are left out. */
export async function previewScores(portrait: Portrait, { planId = "", elements }: DraftPlan, signal?: AbortSignal) {
  const { conditionTypes, timeZone } = await portrait.catalog.latest();
  const finished = elements.flatMap(({ condition, value }) => {
    const { root } = resolveRows(condition, "segment", conditionTypes);
    return root ? [{ condition: root.node, value }] : [];
  });
  const { pairs, top } = await scoreDraft(
    portrait.db.bounded({ signal }),
    { kind: "scoring", id: planId, elements: finished },
    { now: portrait.clock.now(), timeZone },
    TOP_PEOPLE,
  );
  const sum = (weight: (pair: ScorePair) => number | boolean) =>
    pairs.reduce((total, pair) => total + Number(weight(pair)) * pair.people, 0);
  const people = sum(() => 1);
  return {
    people,
    withPoints: sum(({ draft }) => draft !== 0),
    average: people > 0 ? sum(({ draft }) => draft) / people : null,
    rises: sum(({ draft, saved }) => draft > (saved ?? 0)),
    falls: sum(({ draft, saved }) => draft < (saved ?? 0)),
    histogram: histogramOf(pairs),
    top,
  };
}

export type ScorePreview = Awaited<ReturnType<typeof previewScores>>;

export const summarisePlans = (portrait: Portrait, ids: string[], signal?: AbortSignal) =>
  totals(portrait, {
    key: ["plan figures", ids],
    count: async (db) => ({ plans: await summariseScores(db, ids) }),
    signal,
  });

/** The people with points under a saved plan, the highest first. */
export async function rankPeople(
  portrait: Portrait,
  id: string,
  page: { offset: number; limit: number },
  signal?: AbortSignal,
) {
  requireDefinition(await portrait.catalog.latest(), { kind: "scoring", id });
  const db = portrait.db.bounded({ signal });
  const [people, [summary]] = await Promise.all([rankedPeople(db, id, page), summariseScores(db, [id])]);
  return { people, total: summary?.withPoints ?? 0 };
}

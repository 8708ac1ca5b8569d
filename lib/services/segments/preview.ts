import { keyOf, matchOf } from "@/lib/conditions/edit/outline";
import { type Resolved, resolveRows } from "@/lib/conditions/explain/rows";
import { countDraft, type DraftCounts, type PeopleWanted, peopleOfDraft } from "@/lib/db/segments/preview";
import { sampleOf } from "@/lib/db/vocabulary/samples";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { parseDefinition } from "@/lib/model/definitions";
import type { Problem } from "@/lib/model/errors";
import { nameOf } from "@/lib/model/item";
import type { Portrait } from "../portrait";

/** A condition that may be unfinished, and the saved segment that it would replace. */
export interface Draft {
  condition?: unknown;
  segmentId?: string;
}

export interface Preview {
  /** Absent when no row is finished. */
  counts?: Omit<DraftCounts, "remaining"> & { estimated: boolean };
  /** When no one matches: the row that removed the last people, and how many they were. */
  emptiedBy?: { key: string; removed: number };
  /** The rows that were left out, and why. Paths start at the condition. */
  problems: Problem[];
  /** The segments and scores that depend on this one, directly or not. */
  affected: { kind: "segment" | "scoring"; id: string; name: string }[];
}

/** Ten to twenty thousand profiles. A store of under four times that is counted exactly at once. */
const SAMPLED_PAGES = 600;
const LARGEST_SHARE = 0.25;

function emptiedBy(root: Resolved, { total, remaining }: DraftCounts): Preview["emptiedBy"] {
  const index = remaining.indexOf(0);
  const culprit = root.children[index];
  if (!culprit || total === 0 || root.entry.kind !== "group" || matchOf(root.entry) !== "all") return undefined;
  return { key: keyOf(culprit.address), removed: remaining[index - 1] ?? total };
}

function affectedBy(catalog: Catalog, segmentId: string | undefined): Preview["affected"] {
  const segment = segmentId ? catalog.classifiers.get("segment", segmentId) : undefined;
  return catalog.classifiers
    .withDependents(segment?.dependents ?? [])
    .map(({ kind, id }) => ({ kind, id, name: nameOf(catalog.get(kind, id) ?? { metadata: { id } }) }));
}

/** A draft can only close a loop if it names a segment or a score, and finding out takes a whole new catalog. */
function loopsOf(catalog: Catalog, { condition, segmentId }: Draft): Problem[] {
  if (!segmentId || !/segment|scor/i.test(JSON.stringify(condition))) return [];
  const draft = parseDefinition("segment", {
    metadata: { ...catalog.get("segment", segmentId)?.metadata, id: segmentId, enabled: true },
    condition,
  });
  return catalog
    .with([draft])
    .problemsOf("segment", segmentId)
    .map(({ message }) => ({ path: [], message }));
}

/** What a draft would match. With `estimate`, a large store answers from a sample. */
export async function previewDraft(
  portrait: Portrait,
  draft: Draft & { estimate: boolean },
  signal?: AbortSignal,
): Promise<Preview> {
  const catalog = await portrait.catalog.latest();
  const { root, problems } = resolveRows(draft.condition, "segment", catalog.conditionTypes);
  const affected = affectedBy(catalog, draft.segmentId);
  if (!root) return { problems, affected };

  const offered = draft.estimate ? await sampleOf(portrait.db, "profiles", SAMPLED_PAGES) : undefined;
  const sample = offered && offered.share < LARGEST_SHARE ? offered : undefined;
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const counted = await countDraft(portrait.db.bounded({ signal }), root, moment, {
    segmentId: draft.segmentId,
    sample,
  });
  const { remaining: _remaining, ...counts } = counted;
  return {
    counts: { ...counts, estimated: sample !== undefined },
    emptiedBy: sample ? undefined : emptiedBy(root, counted),
    problems: problems.length > 0 ? problems : loopsOf(catalog, draft),
    affected,
  };
}

export async function previewPeople(portrait: Portrait, draft: Draft & PeopleWanted, signal?: AbortSignal) {
  const catalog = await portrait.catalog.latest();
  const { root } = resolveRows(draft.condition, "segment", catalog.conditionTypes);
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const people = root ? await peopleOfDraft(portrait.db.bounded({ signal }), root.node, moment, draft) : [];
  return { people: people.map(({ profile: { itemId, properties }, isMember }) => ({ itemId, properties, isMember })) };
}

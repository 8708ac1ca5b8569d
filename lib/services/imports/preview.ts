import { dequal } from "dequal";
import { scanForMatches } from "@/lib/db/imports/matches";
import { readProfiles } from "@/lib/db/people/read";
import type { ImportPlan } from "@/lib/model/import";
import type { Portrait } from "../portrait";
import { checkPlan } from "./check-plan";
import { changeDraft, loadDraft } from "./drafts";
import { type Batch, idsOf, matchRuleOf, matchValuesOf, type Person, prepareImport } from "./outcome";
import { rowsOf } from "./run";

const MAX_ROWS = 30_000;
const MAX_BATCHES = 40;
const SAMPLES = 4;

function sampleOf({ profile, before }: Person) {
  const changes = Object.entries(profile.properties)
    .filter(([name, value]) => before && !dequal(before.properties[name], value))
    .map(([name, after]) => ({ name, before: before?.properties[name], after }));
  return { itemId: profile.itemId, properties: profile.properties, changes };
}

/**
 * What the plan would do, worked out by the code that will do it, for the first rows of a long file.
 * The draft keeps the plan, so that closing the tab loses no choices.
 */
export async function previewImport(portrait: Portrait, id: string, plan: ImportPlan, signal?: AbortSignal) {
  const draft = { ...(await loadDraft(portrait, id)), plan };
  checkPlan(plan, draft.survey);
  await changeDraft(portrait, id, { plan });
  const prepared = prepareImport(draft, (await portrait.catalog.latest()).timeZone);

  const batches: Batch[] = [];
  let rows = 0;
  for await (const taken of rowsOf(portrait, draft)) {
    signal?.throwIfAborted();
    const wanted = taken.slice(0, MAX_ROWS - rows);
    batches.push(prepared.readBatch(wanted, rows));
    rows += wanted.length;
    if (rows === MAX_ROWS || batches.length === MAX_BATCHES) break;
  }
  const batch = {
    entries: batches.flatMap(({ entries }) => entries),
    rejections: batches.flatMap(({ rejections }) => rejections),
  };

  const db = portrait.db.bounded({ signal });
  const rule = matchRuleOf(plan);
  const matches = rule ? await scanForMatches(db, rule, matchValuesOf(batch.entries)) : new Map();
  const stored = await readProfiles(db, idsOf(batch, matches));
  const { counts, people, events, rejections } = prepared.workOut(batch, matches, stored, portrait.clock.now());
  const earlier = await portrait.db.prisma.import.count({ where: { digest: draft.digest, rowsDone: { gt: 0 } } });
  return {
    rows,
    counts,
    wasImportedBefore: earlier > 0,
    knownPeople: people.filter(({ before }) => before).length,
    created: people
      .filter(({ before }) => !before)
      .slice(0, SAMPLES)
      .map(sampleOf),
    updated: people
      .filter(({ before, isChanged }) => before && isChanged)
      .slice(0, SAMPLES)
      .map(sampleOf),
    events: events
      .slice(0, SAMPLES)
      .map(({ itemId, eventType, timeStamp, properties }) => ({ itemId, eventType, timeStamp, properties })),
    errors: [...batch.rejections, ...rejections]
      .slice(0, SAMPLES)
      .map(({ position, line, message }) => ({ position, line, message })),
  };
}

import { raiseFence } from "@/lib/db/fence";
import {
  chunkAfter,
  dropOrphans,
  forgetSegmentHistory,
  inTurn,
  rebuildChunk,
  type Target,
  wrongInChunk,
  wrongSince,
} from "@/lib/db/membership/rebuild";
import { advanceRebuild, endRebuild, type Rebuild } from "@/lib/db/membership/requests";
import { Cascade } from "@/lib/engine/cascade";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { classify } from "@/lib/engine/classify";
import { DEFINITIONS_CHANGED, type Portrait } from "../portrait";
import { changePeople } from "../profiles/change";

export const CHUNK_SIZE = 20_000;

/** Corrects people one by one through the write path, where a version check keeps it from racing with tracking. */
function correct(portrait: Portrait, ids: string[], { kind, id, raisesEvents }: Rebuild) {
  return changePeople(portrait, ids, function* (person, draft, catalog) {
    const classifier = catalog.classifiers.get(kind, id);
    // Only working everything out afresh drops the result of one that no longer exists.
    if (!classifier) person.classified = undefined;
    const also = classifier ? [classifier] : [];
    if (raisesEvents) return yield* new Cascade(catalog, { draft, person, time: draft.moment.now }).announce(also);
    yield* classify(draft, person, catalog.classifiers, also);
    person.announced = person.profile;
  });
}

/**
 * Chunks are written from a snapshot and take no lock, so they can be wrong about anyone whom tracking changed
 * meanwhile. Once the fence has seen off every write prepared before the last chunk, those people are checked again.
 */
async function finish(portrait: Portrait, rebuild: Rebuild, target: Target, catalog: Catalog): Promise<void> {
  const { db } = portrait;
  await db.transaction(raiseFence);
  await Promise.all([portrait.catalog.snapshot(), portrait.signals.send(DEFINITIONS_CHANGED)]);
  await correct(portrait, await wrongSince(db, target, rebuild.requestedAt), rebuild);
  await dropOrphans(db, target);
  if (target.kind === "segment" && !catalog.get("segment", target.id)) await forgetSegmentHistory(db, target.id);
  await endRebuild(db, rebuild);
}

/** Takes a rebuild one chunk further. Its cursor is stored, so it goes on from there after a restart. */
export async function continueRebuild(
  portrait: Portrait,
  rebuild: Rebuild,
  catalog: Catalog,
  size = CHUNK_SIZE,
): Promise<void> {
  const { db, clock } = portrait;
  const { kind, id } = rebuild;
  const moment = { now: clock.now(), timeZone: catalog.timeZone };
  const target: Target = { kind, id, classifier: catalog.classifiers.get(kind, id), moment };
  const chunk = await chunkAfter(db, rebuild.cursor, size);

  if (rebuild.raisesEvents && target.classifier)
    await correct(portrait, await wrongInChunk(db, target, chunk), rebuild);
  else await inTurn(db, (transaction) => rebuildChunk(transaction, target, chunk));
  if (chunk.through === undefined) await finish(portrait, rebuild, target, catalog);
  else await advanceRebuild(db, rebuild, chunk.through, size);
}

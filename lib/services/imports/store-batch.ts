import { setTimeout as sleep } from "node:timers/promises";
import type { Transaction } from "@/lib/db/database";
import { findIndexedMatches, type Matches } from "@/lib/db/imports/matches";
import * as write from "@/lib/db/imports/people";
import { addCounts, claimRows } from "@/lib/db/imports/progress";
import { insertRejections } from "@/lib/db/imports/rejections";
import { readProfiles } from "@/lib/db/people/read";
import type { Portrait } from "../portrait";
import { deleteProfiles } from "../profiles/save";
import { type Batch, idsOf, matchRuleOf, matchValuesOf, type Outcome, type PreparedImport } from "./outcome";
import type { Import } from "./records";

const MAX_ATTEMPTS = 10;
const PAUSE_MS = 50;

async function writeOutcome(db: Transaction, outcome: Outcome, now: Date) {
  const { aliases, consents, counts } = outcome;
  const people = outcome.people.filter(({ isDeleted }) => !isDeleted);
  const profilesOf = (test: (person: Outcome["people"][number]) => unknown) =>
    people.filter(test).map(({ profile }) => profile);
  const events = outcome.events.length > 0 ? await write.withoutStored(db, outcome.events) : [];
  const repeated = outcome.events.length - events.length;
  const gainers = new Set([...events, ...aliases].map(({ profileId }) => profileId));
  const touched = profilesOf(({ before, isChanged }) => before && !isChanged && gainers.has(before.itemId));
  await write.updateProfiles(
    db,
    profilesOf(({ before, isChanged }) => before && isChanged),
  );
  await write.touchProfiles(
    db,
    touched.map(({ itemId }) => itemId),
  );
  await write.insertProfiles(
    db,
    profilesOf(({ before }) => !before),
    now,
  );
  await write.insertAliases(db, aliases, now);
  await write.insertConsentChanges(db, consents, now);
  await write.insertEvents(db, events);
  return { ...counts, updated: Math.max(0, counts.updated - repeated), unchanged: counts.unchanged + repeated };
}

/** Deletes those whom the batch marks, ahead of it: a crash in between then repeats a deletion and never skips one. */
async function deleteMarked(
  portrait: Portrait,
  prepared: PreparedImport,
  batch: Batch,
  matches: Matches,
): Promise<number> {
  if (!batch.entries.some(({ deletes }) => deletes)) return 0;
  const stored = await readProfiles(portrait.db, idsOf(batch, matches));
  const { people } = prepared.workOut(batch, matches, stored, portrait.clock.now());
  const marked = people.flatMap(({ before, isDeleted }) => (before && isDeleted ? before.itemId : []));
  await deleteProfiles(portrait, marked);
  return marked.length;
}

/**
 * Stores a batch together with the import's progress, so that a row is in exactly when it counts as done.
 * Says whether the import is to go on.
 */
export async function storeBatch(
  portrait: Portrait,
  { id, plan }: Import,
  prepared: PreparedImport,
  batch: Batch,
  from: number,
): Promise<boolean> {
  const { db, clock } = portrait;
  const rule = matchRuleOf(plan);
  const matches = rule ? await findIndexedMatches(db, id, rule, matchValuesOf(batch.entries)) : new Map();
  const ids = idsOf(batch, matches);
  const deleted = await deleteMarked(portrait, prepared, batch, matches);

  async function attempt(transaction: Transaction, holdsPeople: boolean): Promise<boolean> {
    if (!(await claimRows(transaction, id, from, batch.entries.length + batch.rejections.length))) return false;
    await write.beginBatch(transaction);
    let stored = await readProfiles(transaction, ids);
    if (holdsPeople) {
      await write.touchProfiles(transaction, [...new Set([...stored.values()].map(({ itemId }) => itemId))]);
      stored = await readProfiles(transaction, ids);
    }
    const now = clock.now();
    const outcome = prepared.workOut(batch, matches, stored, now);
    const counts = await writeOutcome(transaction, outcome, new Date(now));
    await insertRejections(transaction, id, [...batch.rejections, ...outcome.rejections]);
    await addCounts(transaction, id, { ...counts, deleted, unchanged: counts.unchanged - deleted });
    return true;
  }

  for (let attempts = 1; ; attempts++) {
    try {
      // Among thousands of people one may always be busy, so a second try holds them before it reads them.
      return await db.transaction((transaction) => attempt(transaction, attempts > 1));
    } catch (error) {
      if (!write.wasOvertaken(error) || attempts === MAX_ATTEMPTS) throw error;
      await sleep(PAUSE_MS * attempts);
    }
  }
}

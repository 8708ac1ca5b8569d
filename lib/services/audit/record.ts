import { type AuditTally, addAuditTallies, insertAuditEntries, linkAuditEntry } from "@/lib/db/audit";
import type { AuditEntry } from "@/lib/model/audit";
import { HOUR } from "@/lib/model/instant";
import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";

/** `people` are the profile ids or aliases that it concerns. They are kept apart, and go when the person is erased. */
export async function recordAudit({ db, clock }: Portrait, entry: AuditEntry, people: string[] = []): Promise<void> {
  const [id] = await insertAuditEntries(db, [entry], new Date(clock.now()));
  if (id !== undefined && people.length > 0) await linkAuditEntry(db, id, people);
}

const talliesOf = perPortrait(() => ({ waiting: new Map<string, AuditTally>(), stored: Promise.resolve() }));

/**
 * For what scripts do thousands of times: one entry an hour counts the repeats. The caller does not wait, and repeats
 * that arrive during a write share the next one.
 */
export function tallyAudit(portrait: Portrait, entry: AuditEntry): void {
  const tallies = talliesOf(portrait);
  if (tallies.waiting.size === 0) {
    const store = () => {
      const { waiting } = tallies;
      tallies.waiting = new Map();
      return addAuditTallies(portrait.db, waiting);
    };
    tallies.stored = tallies.stored.then(store, store);
    portrait.keepRunning(tallies.stored);
  }
  const now = portrait.clock.now();
  const key = JSON.stringify([entry.actor, entry.action, Math.floor(now / HOUR)]);
  const tally = tallies.waiting.get(key) ?? { entry, at: new Date(now), times: 0 };
  tally.times++;
  tallies.waiting.set(key, tally);
}

/** Resolves when all that this process has counted so far is written, or has failed to be. */
export const talliesStored = (portrait: Portrait) => talliesOf(portrait).stored.catch(() => {});

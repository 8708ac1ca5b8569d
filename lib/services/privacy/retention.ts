import type { Queryable } from "@/lib/db/database";
import {
  CHUNK_SIZE,
  countForgottenVisitors,
  countOldEvents,
  countOldSessions,
  type Deleted,
  deleteForgottenVisitors,
  deleteOldEvents,
  deleteOldSessions,
} from "@/lib/db/privacy/retention";
import { DAY } from "@/lib/model/instant";
import type { Retention } from "@/lib/model/retention";
import type { Portrait } from "../portrait";
import { reclassify } from "./forget";

export const RETENTION_JOB = "retention";

export const readRetention = ({ db }: Portrait): Promise<Retention> =>
  db.prisma.retention.findFirstOrThrow({ omit: { id: true } });

/** What is too old by the new limits starts to go at once. */
export async function saveRetention(portrait: Portrait, limits: Retention): Promise<Retention> {
  await portrait.db.prisma.retention.updateMany({ data: limits });
  await portrait.signals.send(RETENTION_JOB);
  return limits;
}

const identifiersOf = async (portrait: Portrait) => [
  ...(await portrait.catalog.latest()).properties.personalIdentifiers,
];

/** How much these limits would delete now. */
export async function previewRetention(portrait: Portrait, limits: Retention, signal?: AbortSignal) {
  const [db, now, identifiers] = [portrait.db.bounded({ signal }), portrait.clock.now(), await identifiersOf(portrait)];
  const { eventDays, sessionDays, anonymousProfileDays } = limits;
  return {
    events: eventDays ? await countOldEvents(db, now - eventDays * DAY) : 0,
    sessions: sessionDays ? await countOldSessions(db, now - sessionDays * DAY) : 0,
    profiles: anonymousProfileDays
      ? await countForgottenVisitors(db, now - anonymousProfileDays * DAY, identifiers)
      : 0,
  };
}

/** The limits are read again for every chunk, so that a mistake stops as soon as it is corrected. */
export async function applyRetention(portrait: Portrait, stopping: AbortSignal): Promise<void> {
  async function cutOff(limit: keyof Retention): Promise<number | undefined> {
    const days = stopping.aborted ? null : (await readRetention(portrait))[limit];
    return days ? portrait.clock.now() - days * DAY : undefined;
  }

  async function expire(limit: keyof Retention, deleteChunk: (db: Queryable, before: number) => Promise<Deleted>) {
    for (let before = await cutOff(limit); before !== undefined; before = await cutOff(limit)) {
      const { count, profileIds } = await deleteChunk(portrait.db, before);
      await reclassify(portrait, profileIds);
      if (count < CHUNK_SIZE) return;
    }
  }

  let after: string | undefined = "";
  while (after !== undefined) {
    const before = await cutOff("anonymousProfileDays");
    if (before === undefined) break;
    after = await deleteForgottenVisitors(portrait.db, before, await identifiersOf(portrait), after);
  }
  await expire("eventDays", deleteOldEvents);
  await expire("sessionDays", deleteOldSessions);
}

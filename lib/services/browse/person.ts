import { z } from "zod";
import { eventsByBucket } from "@/lib/db/browse/activity";
import { selectSessions } from "@/lib/db/browse/events";
import { readPersonFigures } from "@/lib/db/browse/people";
import { readProfile } from "@/lib/db/people/read";
import { NotFoundError } from "@/lib/model/errors";
import type { Profile } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { pageOf, timeCursorField, timePosition } from "./cursor";
import { momentOf } from "./filter";
import { bucketsOf } from "./periods";
import { toConsentChange, toMergeSummary } from "./records";

const noSuchPerson = (id: string) => new NotFoundError(`There is no profile "${id}"`);

/** `id` may be an alias. */
export async function findPerson({ db }: Portrait, id: string): Promise<Profile> {
  const profile = await readProfile(db, id);
  if (!profile) throw noSuchPerson(id);
  return profile;
}

export async function readPerson(portrait: Portrait, id: string) {
  const { db } = portrait;
  const profile = await findPerson(portrait, id);
  const profileId = profile.itemId;
  const buckets = bucketsOf("90d", await momentOf(portrait));
  const [figures, counts, memberships] = await Promise.all([
    readPersonFigures(db, profileId),
    eventsByBucket(db, buckets, { profileId }),
    db.prisma.membership.findMany({
      where: { profileId },
      select: { segmentId: true, since: true },
      orderBy: [{ since: "desc" }, { segmentId: "asc" }],
    }),
  ]);
  if (!figures) throw noSuchPerson(id);
  return { profile, figures, memberships, activity: { starts: buckets.starts, counts } };
}

export const sessionsQuery = z.object({ after: timeCursorField });
const SESSIONS_A_PAGE = 25;

export async function listSessions(portrait: Portrait, id: string, { after }: z.output<typeof sessionsQuery>) {
  const { itemId } = await findPerson(portrait, id);
  const found = await selectSessions(portrait.db, itemId, { after, limit: SESSIONS_A_PAGE + 1 });
  const { rows: sessions, next } = pageOf(found, SESSIONS_A_PAGE, timePosition);
  return { sessions, next };
}

const MAX_HISTORY = 500;

export async function readIdentity(portrait: Portrait, id: string) {
  const { prisma } = portrait.db;
  const where = { profileId: (await findPerson(portrait, id)).itemId };
  const [aliases, merges] = await Promise.all([
    prisma.alias.findMany({
      where,
      select: { id: true, clientId: true, createdAt: true },
      orderBy: { createdAt: "desc" },
      take: MAX_HISTORY,
    }),
    prisma.merge.findMany({ where, orderBy: { at: "desc" }, take: MAX_HISTORY }),
  ]);
  return { aliases, merges: merges.map(toMergeSummary) };
}

export async function readConsentHistory(portrait: Portrait, id: string) {
  const changes = await portrait.db.prisma.consentChange.findMany({
    where: { profileId: (await findPerson(portrait, id)).itemId },
    orderBy: [{ at: "desc" }, { id: "desc" }],
    take: MAX_HISTORY,
  });
  return changes.map(toConsentChange);
}

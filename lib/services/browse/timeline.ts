import { z } from "zod";
import { selectEvents } from "@/lib/db/browse/events";
import { selectTimeline, TIMELINE_KINDS, type TimelineRef } from "@/lib/db/browse/timeline";
import { readSessions } from "@/lib/db/people/read";
import { timeStampField } from "@/lib/model/instant";
import { identifier } from "@/lib/model/item";
import type { Portrait } from "../portrait";
import { cursorField, pageOf } from "./cursor";
import { findPerson } from "./person";
import { readRuleRuns, toConsentChange, toMergeSummary, toRuleRun } from "./records";

export const timelineQuery = z.object({
  kind: z.enum(TIMELINE_KINDS).optional(),
  scope: identifier.optional(),
  after: cursorField(z.object({ at: timeStampField, rank: z.int32(), id: z.string() })),
  limit: z.coerce.number().int().min(1).max(200).default(60),
});

/** The rows that the references point at, in their order. One deleted in the meantime is left out. */
async function readEntries(portrait: Portrait, profileId: string, refs: TimelineRef[]) {
  const { db } = portrait;
  const idsIn = (source: TimelineRef["source"]) => refs.filter((ref) => ref.source === source).map((ref) => ref.id);
  const serialsIn = (source: TimelineRef["source"]) => ({
    where: { profileId, id: { in: idsIn(source).map(BigInt) } },
  });
  const [events, runsOnEvents, runs, consents, merges, memberships] = await Promise.all([
    selectEvents(db, { profileId, ids: idsIn("event") }, { limit: refs.length }),
    readRuleRuns(portrait, profileId, idsIn("event")),
    db.prisma.ruleRun.findMany(serialsIn("rule")),
    db.prisma.consentChange.findMany(serialsIn("consent")),
    db.prisma.merge.findMany({ where: { profileId, id: { in: idsIn("merge") } } }),
    db.prisma.membershipChange.findMany(serialsIn("membership")),
  ]);

  function contentOf({ source: kind, id }: TimelineRef) {
    const hasSerial = (row: { id: bigint }) => row.id === BigInt(id);
    switch (kind) {
      case "event": {
        const event = events.find(({ itemId }) => itemId === id);
        return event && { kind, event, runs: runsOnEvents.filter((run) => run.eventId === id) };
      }
      case "rule": {
        const run = runs.find(hasSerial);
        return run && { kind, run: toRuleRun(run) };
      }
      case "consent": {
        const change = consents.find(hasSerial);
        return change && { kind, consent: toConsentChange(change) };
      }
      case "merge": {
        const merge = merges.find((row) => row.id === id);
        return merge && { kind, merge: toMergeSummary(merge) };
      }
      case "membership": {
        const change = memberships.find(hasSerial);
        return change && { kind, segmentId: change.segmentId, joined: change.joined };
      }
    }
  }

  return refs.flatMap((ref) => {
    const content = contentOf(ref);
    return content ? [{ ...content, key: `${ref.source}:${ref.id}`, at: ref.at.toISOString() }] : [];
  });
}

export async function readTimeline(portrait: Portrait, id: string, query: z.output<typeof timelineQuery>) {
  const { itemId } = await findPerson(portrait, id);
  const refs = await selectTimeline(portrait.db, itemId, { ...query, limit: query.limit + 1 });
  const { rows, next } = pageOf(refs, query.limit, ({ at, rank, id }) => ({ at, rank, id }));
  const entries = await readEntries(portrait, itemId, rows);
  const sessionIds = entries.flatMap((entry) => (entry.kind === "event" && entry.event.sessionId) || []);
  const sessions = [...(await readSessions(portrait.db, sessionIds)).values()].map(
    ({ itemId, timeStamp, duration, properties }) => ({ itemId, timeStamp, duration, properties }),
  );
  return { entries, sessions, next };
}

import { z } from "zod";
import { eventsByTypeAndBucket } from "@/lib/db/browse/activity";
import { type EventFilter, selectEvents, selectMovesAfter } from "@/lib/db/browse/events";
import { ANONYMOUS } from "@/lib/db/people/rows";
import { condition } from "@/lib/model/condition";
import { NotFoundError } from "@/lib/model/errors";
import { identifier } from "@/lib/model/item";
import type { Portrait } from "../portrait";
import { cursorField, pageOf, timeCursorField, timePosition } from "./cursor";
import { momentOf, resolveFilter } from "./filter";
import { withPeople } from "./people";
import { bucketsOf, periodField } from "./periods";
import { readRuleRuns } from "./records";

const EVENTS_A_PAGE = 50;

const eventFilter = z.strictObject({
  eventType: identifier.optional(),
  scope: identifier.optional(),
  condition: condition.optional(),
});
export const eventsQuery = eventFilter.extend({ after: timeCursorField });
export const volumeQuery = eventFilter.extend({ period: periodField });

async function toEventFilter(
  portrait: Portrait,
  { eventType, scope, condition }: z.output<typeof eventFilter>,
): Promise<EventFilter> {
  const node = await resolveFilter(portrait, condition, "search:event");
  return { eventType, scope, condition: node && { node, moment: await momentOf(portrait) } };
}

export async function listEvents(portrait: Portrait, query: z.output<typeof eventsQuery>, signal?: AbortSignal) {
  const page = { after: query.after, limit: EVENTS_A_PAGE + 1 };
  const found = await selectEvents(portrait.db.bounded({ signal }), await toEventFilter(portrait, query), page);
  const { rows, next } = pageOf(found, EVENTS_A_PAGE, timePosition);
  const events = await withPeople(
    portrait,
    rows.map((event) => ({ event, profileId: event.profileId })),
  );
  return { events: events.map(({ event, person }) => ({ event, person })), next };
}

export async function readVolume(portrait: Portrait, query: z.output<typeof volumeQuery>, signal?: AbortSignal) {
  const buckets = bucketsOf(query.period, await momentOf(portrait));
  const types = await eventsByTypeAndBucket(
    portrait.db.bounded({ signal }),
    buckets,
    await toEventFilter(portrait, query),
  );
  return { period: query.period, starts: buckets.starts, types };
}

/** An event with the rules that ran on it and the joins and exits of that moment. */
export async function readTrace(portrait: Portrait, id: string) {
  const [event] = await selectEvents(portrait.db, { ids: [id] }, { limit: 1 });
  if (!event) throw new NotFoundError(`There is no event "${id}"`);
  const profileId = event.profileId ?? ANONYMOUS;
  const [[owner], runs, memberships] = await Promise.all([
    withPeople(portrait, [{ profileId }]),
    readRuleRuns(portrait, profileId, [id]),
    selectMovesAfter(portrait.db, profileId, new Date(event.timeStamp)),
  ]);
  return { event, person: owner?.person, runs, memberships };
}

export const refusedQuery = z.object({ after: cursorField(z.int()) });

export async function listRefusedEvents(portrait: Portrait, { after }: z.output<typeof refusedQuery>) {
  const { refusedEvent } = portrait.db.prisma;
  const [found, total] = await Promise.all([
    refusedEvent.findMany({ where: { id: { lt: after } }, orderBy: { id: "desc" }, take: EVENTS_A_PAGE + 1 }),
    refusedEvent.count(),
  ]);
  const { rows, next } = pageOf(
    found.map((row) => ({ ...row, id: Number(row.id) })),
    EVENTS_A_PAGE,
    (row) => row.id,
  );
  return { events: await withPeople(portrait, rows), total, next };
}

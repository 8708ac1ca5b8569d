import { setImmediate } from "node:timers/promises";
import { z } from "zod";
import { fold } from "@/lib/conditions/fold";
import { eventTypesNamedBy, eventTypesOf } from "@/lib/conditions/reads";
import type { Queryable } from "@/lib/db/database";
import { readProfiles, readSessions } from "@/lib/db/people/read";
import { countPastEvents, readPastEvents } from "@/lib/db/rules/past-events";
import type { Draft } from "@/lib/engine/draft";
import type { Step } from "@/lib/engine/questions";
import type { Event } from "@/lib/model/event";
import { properties } from "@/lib/model/json";
import { withPeople } from "../browse/people";
import { bucketsOf, periodField } from "../browse/periods";
import type { Portrait } from "../portrait";
import { rehearse } from "../writes/rehearse";
import { eventsReaching, parseDraftRule, triggerOf } from "./draft-rule";
import { type Effect, isDeed, summarise } from "./effects";
import { Stage } from "./stage";

export const MAX_REHEARSED_EVENTS = 2000;
const EVENTS_BETWEEN_PAUSES = 25;

/** Nothing is kept from which these could be played again. */
const UNKEPT_EVENT_TYPES = ["profileUpdated", "sessionReassigned", "ruleFired"];

export const rehearsalRequest = z.object({ rule: properties, period: periodField });

/** Two queries for all, where the engine would ask for each person and session in turn. */
async function loadPeople(db: Queryable, draft: Draft, events: Event[]): Promise<void> {
  const idsOf = (field: "profileId" | "sessionId") => [...new Set(events.flatMap((event) => event[field] ?? []))];
  const [profiles, sessions] = await Promise.all([
    readProfiles(db, idsOf("profileId")),
    readSessions(db, idsOf("sessionId")),
  ]);
  for (const profile of profiles.values()) if (!draft.people.has(profile.itemId)) draft.addPerson(profile, "stored");
  for (const [id, stored] of sessions) {
    draft.sessions.set(id, { session: stored, stored, ownerId: stored.profileId ?? undefined });
  }
}

/** Makes a rule's limits start afresh with the period, and count from each event's own time. */
class PastLimits {
  private readonly lastRuns = new Map<string, number>();

  constructor(private readonly draft: Draft) {}

  *apply<Result>(time: number, work: Step<Result>): Step<Result> {
    const { firings, moment } = this.draft;
    let step = work.next();
    while (!step.done) {
      const question = step.value;
      if (question.kind === "firing") {
        const lastRun = this.lastRuns.get(`${question.asks.key} ${question.asks.profileId}`);
        // The engine measures from the draft's clock, so the last run is moved as far as the event lies in the past.
        step = work.next(lastRun === undefined ? undefined : lastRun + moment.now - time);
      } else step = work.next(yield question);
    }
    for (const { key, profileId } of firings.splice(0)) this.lastRuns.set(`${key} ${profileId}`, time);
    return step.value;
  }
}

interface Reached {
  profileId: string;
  runs: number;
  lastAt: string;
  effects: Effect[];
}

async function replay(db: Queryable, stage: Stage, events: Event[], signal?: AbortSignal) {
  const { draft, catalog, rule } = stage;
  await loadPeople(db, draft, events);
  const limits = new PastLimits(draft);
  const actions = rule.actions.map(() => ({ acted: 0, failed: 0 }));
  const people = new Map<string, Reached>();
  let matched = 0;

  for (const [position, event] of events.entries()) {
    // Visitors are being served by the same process.
    if (position % EVENTS_BETWEEN_PAUSES === 0) await setImmediate(undefined, { signal });
    const profileId = event.profileId ?? "";
    const played = await rehearse(db, draft, catalog, function* () {
      const person = yield* draft.findPerson(profileId);
      if (!person) return undefined;
      const time = Date.parse(event.timeStamp);
      const session = draft.sessions.get(event.sessionId ?? "");
      return yield* limits.apply(time, stage.play({ draft, person, session, time }, event));
    });
    if (played?.matches) matched++;
    if (!played?.runs) continue;
    for (const [index, effects] of played.byAction) {
      const figures = actions[index];
      if (figures && effects.some(isDeed)) figures.acted++;
      if (figures && effects.some(({ kind }) => kind === "failure")) figures.failed++;
    }
    const reached = people.get(profileId) ?? { profileId, runs: 0, lastAt: "", effects: [] };
    reached.effects.push(...played.effects);
    people.set(profileId, { ...reached, runs: reached.runs + played.runs, lastAt: event.timeStamp });
  }
  return { matched, actions, people: [...people.values()].sort((a, b) => b.lastAt.localeCompare(a.lastAt)) };
}

/** What a rule would have done on past events, with people as they are now. Nothing is stored or sent. */
export async function rehearseRule(
  portrait: Portrait,
  request: z.output<typeof rehearsalRequest>,
  signal?: AbortSignal,
) {
  const rule = parseDraftRule(request.rule);
  const catalog = await portrait.catalog.latest();
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const stage = new Stage(rule, catalog, moment);
  const { condition } = stage.rule;
  const db = portrait.db.bounded({ signal });

  const from = bucketsOf(request.period, moment).starts[0] ?? moment.now;
  const wanted = eventsReaching(rule, condition, { filter: triggerOf(rule, catalog), from, moment });
  const events = (await readPastEvents(db, wanted, MAX_REHEARSED_EVENTS)).reverse();
  const total = events.length < MAX_REHEARSED_EVENTS ? events.length : await countPastEvents(db, wanted);
  const { matched, actions, people } = await replay(db, stage, events, signal);

  const named = eventTypesOf(condition) ?? eventTypesNamedBy(condition);
  return {
    period: request.period,
    /** Events that passed the rule's "When"; the newest `tried` of them were played. */
    total,
    tried: events.length,
    matched,
    runs: people.reduce((sum, { runs }) => sum + runs, 0),
    actions,
    people: await withPeople(
      portrait,
      people.map((reached) => ({ ...reached, effects: summarise(reached.effects) })),
    ),
    /** The types of event that the rule names and that could not be tried. */
    unkept: UNKEPT_EVENT_TYPES.filter((type) => named.includes(fold(type))),
  };
}

import { z } from "zod";
import { explain, historyNeededFor, resolveRows } from "@/lib/conditions/explain";
import { eventTypesOf, hasEventLeaf } from "@/lib/conditions/reads";
import { resolveCondition } from "@/lib/conditions/resolve";
import { allOf } from "@/lib/conditions/tree";
import { eventProperty } from "@/lib/conditions/wire";
import { readHistory } from "@/lib/db/people/read";
import { readPastEvents } from "@/lib/db/rules/past-events";
import { eventOf } from "@/lib/engine/cascade";
import type { Draft } from "@/lib/engine/draft";
import type { Step } from "@/lib/engine/questions";
import type { Visit } from "@/lib/engine/visit";
import { NotFoundError, within } from "@/lib/model/errors";
import { event as storedEvent } from "@/lib/model/event";
import { identifier } from "@/lib/model/item";
import { type Properties, properties } from "@/lib/model/json";
import { blankProfile } from "@/lib/model/profile";
import { withPeople } from "../browse/people";
import type { Portrait } from "../portrait";
import { declaredVocabulary } from "../vocabulary/declared";
import { rehearse } from "../writes/rehearse";
import { eventsReaching, parseDraftRule } from "./draft-rule";
import { summarise } from "./effects";
import { eventFromFields, exampleFields, looseConditionOf } from "./example";
import { type Played, Stage } from "./stage";

const EVENTS_TO_PICK_FROM = 20;

/** The newest events of the types that a rule listens for, matching or not, and the fields for typing one. */
export async function readExamples(portrait: Portrait, fields: Properties, signal?: AbortSignal) {
  const rule = parseDraftRule(fields);
  const catalog = await portrait.catalog.latest();
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const condition = looseConditionOf(rule, catalog);
  const types = eventTypesOf(condition);
  const filter = types?.length
    ? resolveCondition(eventProperty("eventType", "in", types), "eventFilter", catalog.conditionTypes)
    : allOf([]);
  const wanted = eventsReaching(rule, condition, { filter, from: 0, moment });
  const events = await readPastEvents(portrait.db.bounded({ signal }), wanted, EVENTS_TO_PICK_FROM);
  return {
    events: await withPeople(
      portrait,
      events.map((event) => ({ event, profileId: event.profileId })),
    ),
    fields: exampleFields(rule, catalog),
  };
}

export const trialRequest = z
  .object({
    rule: properties,
    /** A past event, as it was listed. */
    event: storedEvent.optional(),
    /** Or a typed one, by its paths, for this person or else a new visitor. */
    fields: properties.optional(),
    profileId: identifier.optional(),
  })
  .refine(({ event, fields }) => Boolean(event) !== Boolean(fields), "Give either an event or its fields");

/** A visit by a stored person, or else by someone new who has these properties. */
export function* visitBy(draft: Draft, profileId: string | null | undefined, given: Properties = {}): Step<Visit> {
  const time = draft.moment.now;
  const person = profileId
    ? yield* draft.findPerson(profileId)
    : draft.addPerson(blankProfile("example", given), "fresh");
  if (!person) throw new NotFoundError(`There is no profile "${profileId}"`);
  return { draft, person, time };
}

function openSession(visit: Visit, scope: string | null | undefined): void {
  visit.session = visit.draft.putSession({
    itemId: "example",
    itemType: "session",
    profileId: visit.person.ownerId,
    scope,
    properties: {},
    systemProperties: {},
    timeStamp: new Date(visit.time).toISOString(),
    size: 0,
    duration: 0,
  });
}

export type Verdict = "runs" | "heldBack" | "noMatch" | "otherScope" | "neverFires";

function verdictOf({ isHeard, matches, runs }: Played, holds: boolean): Verdict {
  if (matches) return runs > 0 ? "runs" : "heldBack";
  return !isHeard && holds ? "otherScope" : "noMatch";
}

/** Whether a rule would run on one event now, why, and what it would do. Nothing is stored or sent. */
export async function tryRule(portrait: Portrait, request: z.output<typeof trialRequest>, signal?: AbortSignal) {
  const rule = parseDraftRule(request.rule);
  const catalog = await portrait.catalog.latest();
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const stage = new Stage(rule, catalog, moment);
  const db = portrait.db.bounded({ signal });

  const { subject, typed, played } = await rehearse(db, stage.draft, stage.catalog, function* (draft) {
    const visit = yield* visitBy(draft, request.event?.profileId ?? request.profileId);
    let { event } = request;
    if (event) visit.session = event.sessionId ? yield* draft.findSession(event.sessionId) : undefined;
    else {
      const input = within(["fields"], () => eventFromFields(request.fields ?? {}));
      openSession(visit, input.scope);
      event = eventOf(visit, input);
      visit.person.events.push(event);
    }
    const before = { event, profile: visit.person.profile, session: visit.session?.session };
    return { subject: before, typed: [...visit.person.events], played: yield* stage.play(visit, event) };
  });

  const { root } = resolveRows(rule.condition, "rule", catalog.conditionTypes);
  const stored = await readHistory(db, subject.profile.itemId, root ? historyNeededFor(root) : [], moment);
  const facts = { subject: { ...subject, history: { ...stored, events: typed } }, moment };
  const explanation = root && explain(root, { ...facts, vocabulary: declaredVocabulary(catalog) });
  const canFire = hasEventLeaf(stage.rule.condition);
  return {
    verdict: canFire ? verdictOf(played, explanation?.holds ?? false) : ("neverFires" satisfies Verdict),
    explanation,
    effects: summarise(played.effects),
  };
}

export type Trial = Awaited<ReturnType<typeof tryRule>>;

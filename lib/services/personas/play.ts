import { z } from "zod";
import { explain, resolveRows } from "@/lib/conditions/explain";
import { Cascade, eventOf } from "@/lib/engine/cascade";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { classify } from "@/lib/engine/classify";
import type { Draft } from "@/lib/engine/draft";
import type { Step } from "@/lib/engine/questions";
import type { Visit } from "@/lib/engine/visit";
import { within } from "@/lib/model/errors";
import type { EventInput } from "@/lib/model/event";
import { properties } from "@/lib/model/json";
import { type PersonaWithSessions, personaWithSessions } from "@/lib/model/persona";
import type { Portrait } from "../portrait";
import { type Effect, messageEffect, withoutBookkeeping } from "../rules/effects";
import { eventFromFields } from "../rules/example";
import { declaredVocabulary } from "../vocabulary/declared";
import { rehearseNow } from "../writes/rehearse";

const MAX_PLAYED_EVENTS = 50;

/** Each event is given by its paths and their values. */
export const playRequest = personaWithSessions.extend({
  events: z.array(properties).max(MAX_PLAYED_EVENTS, `At most ${MAX_PLAYED_EVENTS} events can be played at once`),
});

/** A persona lives in a world without other people, so that a login does not merge it with a customer. */
function* alone<Result>(work: Step<Result>): Step<Result> {
  let step = work.next();
  while (!step.done) {
    const { kind } = step.value;
    if (kind === "holders") step = work.next([]);
    else step = work.next(kind === "profile" ? undefined : yield step.value);
  }
  return step.value;
}

/** The persona as a person with no past but its sessions, in the latest of them. */
function* arrive(draft: Draft, catalog: Catalog, { persona, sessions }: PersonaWithSessions): Step<Visit> {
  const person = draft.addPerson({ ...persona, itemType: "profile" }, "fresh");
  const [session] = sessions.map((each) => draft.putSession({ ...each, itemType: "session", profileId: person.id }));
  yield* classify(draft, person, catalog.classifiers);
  // Where it stands at the start is no news to any rule.
  person.announced = person.profile;
  draft.membershipChanges.length = 0;
  return { draft, person, session, time: draft.moment.now };
}

function* playEvent(visit: Visit, catalog: Catalog, input: EventInput) {
  const { draft } = visit;
  const before = visit.person.profile.scores;
  const event = eventOf(visit, { ...input, scope: input.scope ?? visit.session?.session.scope });
  yield* new Cascade(catalog, visit).start(event);

  const deliveries = draft.deliveries.splice(0);
  const runs = draft.runs.splice(0).map(({ ruleId, eventId, eventType, changes, failures }) => ({
    ruleId,
    /** Set when the rule ran on an event that followed from the played one. */
    after: eventId === event.itemId ? undefined : eventType,
    effects: [
      ...withoutBookkeeping(changes).map((change): Effect => ({ kind: "change", ...change })),
      ...deliveries
        .filter((sent) => sent.ruleId === ruleId && sent.eventId === eventId)
        .map(({ message }) => messageEffect(message)),
      ...failures.map(({ index, message }): Effect => ({ kind: "failure", index, message })),
    ],
  }));
  return {
    event,
    runs,
    moves: draft.membershipChanges.splice(0).map(({ segmentId, joined }) => ({ segmentId, joined })),
    scores: Object.entries(visit.person.profile.scores)
      .map(([planId, to]) => ({ planId, from: before[planId] ?? 0, to }))
      .filter(({ from, to }) => from !== to),
    refusals: draft.refusals.splice(0).map(({ reason }) => reason),
  };
}

function reasonsFor({ draft, person }: Visit, catalog: Catalog) {
  const history = { events: person.events, sessions: draft.sessionsOf(person).map(({ session }) => session) };
  const facts = {
    subject: { profile: person.profile, history },
    moment: draft.moment,
    vocabulary: declaredVocabulary(catalog),
  };
  return catalog.list("segment").flatMap(({ itemId, condition, metadata }) => {
    const { root } = resolveRows(condition, "segment", catalog.conditionTypes);
    return root && metadata.enabled ? [{ segmentId: itemId, explanation: explain(root, facts) }] : [];
  });
}

/** The segments and scores that today's definitions give a persona. */
export const standingOf = (portrait: Portrait, who: PersonaWithSessions) =>
  rehearseNow(portrait, function* (draft, catalog) {
    const { segments, scores } = (yield* arrive(draft, catalog, who)).person.profile;
    return { segments, scores };
  });

/** Where a persona stands, what each event would set off, and where it would stand then. Nothing is stored or sent. */
export function playAtPersona(portrait: Portrait, { events, ...who }: z.output<typeof playRequest>) {
  const inputs = events.map((fields, index) => within(["events", index], () => eventFromFields(fields)));
  return rehearseNow(portrait, function* (draft, catalog) {
    const visit = yield* arrive(draft, catalog, who);
    const start = visit.person.profile;
    const steps = [];
    for (const [index, input] of inputs.entries()) {
      // A millisecond apart and none in the future, as a sequence needs its events in strictly rising time.
      visit.time = draft.moment.now - (inputs.length - 1 - index);
      steps.push(yield* alone(playEvent(visit, catalog, input)));
    }
    const { segments, scores } = visit.person.profile;
    return {
      start: { segments: start.segments, scores: start.scores },
      steps,
      end: { segments, scores },
      reasons: reasonsFor(visit, catalog),
    };
  });
}

export type Play = Awaited<ReturnType<typeof playAtPersona>>;

import { fold } from "@/lib/conditions/fold";
import { type EventInput, INTERNAL_EVENT_TYPES, RESTRICTED_EVENT_TYPES } from "@/lib/model/event";
import { formatInstant, formatTimeStamp } from "@/lib/model/instant";
import { listOf } from "@/lib/model/json";
import { ANONYMOUS_BROWSING, blankProfile, type Profile } from "@/lib/model/profile";
import { Cascade, eventOf } from "./cascade";
import type { Catalog } from "./catalog/catalog";
import type { Draft, SessionDraft } from "./draft";
import { Person } from "./person";
import { ask, type Step } from "./questions";
import type { RequestFacts, Visit } from "./visit";

export interface Arrival {
  profileId?: string;
  sessionId?: string;
  invalidateProfile?: boolean;
  invalidateSession?: boolean;
  /** The scope of a new session. */
  scope?: string;
  time: number;
  /** An id that the caller chose may already be stored. */
  events: { input: EventInput & { itemId: string }; isIdChosen: boolean }[];
  /** From a peer or an account, which may send any type of event and choose its id. */
  isTrusted: boolean;
  request?: RequestFacts;
}

export interface Tracked {
  /** Always the real person, also while they browse anonymously. */
  visit: Visit;
  processedEvents: number;
  profileChanged: boolean;
  sessionChanged: boolean;
}

const INTERNAL = new Set(INTERNAL_EVENT_TYPES.map(fold));
const RESTRICTED = new Set(RESTRICTED_EVENT_TYPES.map(fold));

export const isAnonymous = (profile: Profile) => Boolean(profile.systemProperties[ANONYMOUS_BROWSING]);

/** A known session's profile wins over the one that the cookie names. */
function* findVisitor(draft: Draft, arrival: Arrival, session: SessionDraft | undefined): Step<Person> {
  const id = session?.session.profileId ?? (arrival.invalidateProfile ? undefined : arrival.profileId);
  const found = id === undefined ? undefined : yield* draft.findPerson(id);
  if (found) return found;
  const profile = blankProfile(id ?? draft.instruments.newProfileId(), { firstVisit: formatInstant(arrival.time) });
  return draft.addPerson(profile, id === undefined ? "fresh" : "named");
}

/** Rules run on this in place of someone who browses anonymously, so that nothing they do reaches their profile. */
const anonymousStandIn = (entry?: SessionDraft) =>
  new Person(
    {
      ...blankProfile(""),
      ...(entry?.session.profileId ? {} : entry?.session.profile),
      systemProperties: { isAnonymousProfile: true },
    },
    "standIn",
  );

function reasonToRefuse(event: EventInput, { isTrusted }: Arrival): string | undefined {
  const type = fold(event.eventType);
  if (isTrusted) return undefined;
  if (INTERNAL.has(type)) return "Only Portrait itself raises this type of event";
  return RESTRICTED.has(type) ? "This type of event needs a peer key or an account" : undefined;
}

function* isAlreadyStored(draft: Draft, id: string): Step<boolean> {
  return draft.events.some(({ itemId }) => itemId === id) || (yield* ask("isEventStored", { id }));
}

function* openSession(catalog: Catalog, visit: Visit, arrival: Arrival): Step {
  const { draft, person, session: entry, time } = visit;
  const owned = () => ({ profileId: person.ownerId, profile: catalog.properties.copyForSession(person.profile) });
  if (entry) {
    const { profileId } = entry.session;
    if ((profileId ?? undefined) === person.ownerId) return;
    // A session that a merge in this draft is about to move stays where that merge will find it.
    if (profileId && person.historyIds.includes(profileId)) entry.session = { ...entry.session, ...owned() };
    else draft.putSession({ ...entry.session, ...owned() });
    return;
  }
  if (arrival.sessionId === undefined) return;
  visit.session = draft.putSession({
    itemId: arrival.sessionId,
    itemType: "session",
    scope: arrival.scope,
    ...owned(),
    properties: {},
    systemProperties: {},
    timeStamp: formatTimeStamp(time),
    size: 0,
    duration: 0,
    originEventIds: arrival.events.map(({ input }) => input.itemId),
    originEventTypes: arrival.events.map(({ input }) => input.eventType),
  });
  const created = {
    eventType: "sessionCreated",
    scope: arrival.scope,
    target: visit.session.session,
    persistent: false,
  };
  yield* new Cascade(catalog, visit).start(eventOf(visit, created));
}

/** Whoever loses a session to someone else may no longer be in a segment that counts sessions. */
function* releaseSession(catalog: Catalog, draft: Draft, ownerId: string | undefined, time: number): Step {
  const person = ownerId === undefined ? undefined : yield* draft.findPerson(ownerId);
  if (!person) return;
  person.touched = true;
  yield* new Cascade(catalog, { draft, person, time }).announce(catalog.classifiers.sessionReaders);
}

/** A visitor's request: finds or makes their profile and session, and processes their events in order. */
export function* track(draft: Draft, catalog: Catalog, arrival: Arrival): Step<Tracked> {
  const { sessionId, time, request } = arrival;
  const known = sessionId === undefined ? undefined : yield* draft.findSession(sessionId);
  const session = arrival.invalidateSession ? undefined : known;
  const person = yield* findVisitor(draft, arrival, session);
  const before = { profile: person.announced, session: known?.session };

  const named: Visit = { draft, person, session: undefined, time, request };
  const visit: Visit = isAnonymous(person.profile) ? { ...named, person: anonymousStandIn(session) } : named;
  visit.session = session;
  yield* openSession(catalog, visit, arrival);
  const previousOwner = before.session?.profileId ?? undefined;
  if (previousOwner !== visit.person.ownerId) yield* releaseSession(catalog, draft, previousOwner, time);
  if (!person.announced) yield* new Cascade(catalog, named).announce();

  let processedEvents = 0;
  for (const { input, isIdChosen } of arrival.events) {
    const reason = reasonToRefuse(input, arrival);
    if (reason) draft.refusals.push({ profileId: visit.person.ownerId, event: input, reason });
    if (reason || listOf(named.person.profile.properties.filteredEventTypes).includes(input.eventType)) continue;
    // A choice about consent, and what a server says about the person, count even while they browse anonymously.
    const isAboutPerson = ["modifyconsent", "updateproperties"].includes(fold(input.eventType));
    const whose = isAboutPerson ? named : visit;
    const isRepeat = isIdChosen && (yield* isAlreadyStored(draft, input.itemId));
    yield* new Cascade(catalog, whose).start(eventOf(whose, input), isRepeat);
    processedEvents++;
  }

  const sessionChanged = visit.session?.session !== before.session;
  if (sessionChanged) visit.person.touched = true;
  if (visit.session && sessionChanged) yield* new Cascade(catalog, visit).announce();
  return {
    visit: { ...named, session: visit.session },
    processedEvents,
    profileChanged: named.person.profile !== before.profile,
    sessionChanged,
  };
}

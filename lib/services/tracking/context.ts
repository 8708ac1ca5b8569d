import { Cascade } from "@/lib/engine/cascade";
import { Person } from "@/lib/engine/person";
import { respond } from "@/lib/engine/respond";
import type { ContextRequest, ContextResponse } from "@/lib/model/context";
import { extend } from "@/lib/model/json";
import type { Profile } from "@/lib/model/profile";
import { personaWithLatestSession } from "../personas/personas";
import type { Portrait } from "../portrait";
import { rehearseNow } from "../writes/rehearse";
import { arrive, type Caller } from "./arrive";

/** The context of the persona that the request names, if there is one. Its events are ignored and nothing is stored. */
export async function personaContext(
  portrait: Portrait,
  request: ContextRequest,
  caller: Caller,
): Promise<ContextResponse | undefined> {
  const { personaId } = caller.query;
  const found = personaId ? await personaWithLatestSession(portrait, personaId) : undefined;
  if (!found) return undefined;
  const { persona, session: stored } = found;
  const { profileOverrides: overrides, sessionPropertiesOverrides } = request;
  const profile: Profile = {
    ...persona,
    itemType: "profile",
    properties: overrides?.properties ?? persona.properties,
    segments: overrides?.segments ?? persona.segments,
    scores: overrides?.scores ?? persona.scores,
  };
  const session = stored && {
    session: { ...stored, itemType: "session" as const, properties: sessionPropertiesOverrides ?? stored.properties },
  };
  const response = await rehearseNow(portrait, (draft, catalog) =>
    respond(
      { draft, person: new Person(profile, "standIn"), session, time: draft.moment.now },
      request,
      catalog,
      caller.isTrusted,
    ),
  );
  return { ...response, processedEvents: 0, trackedConditions: [] };
}

/** Processes the request's events, and then reads back what it asks for. */
export function visitorContext(portrait: Portrait, request: ContextRequest, caller: Caller): Promise<ContextResponse> {
  const { sessionId, profileId, events, source } = request;
  const { keys, work } = arrive(portrait, { sessionId, profileId, events, scope: source?.scope }, caller);
  return portrait.writes.submit(keys, function* (draft, catalog) {
    const { visit, processedEvents } = yield* work(draft, catalog);
    const response = yield* respond(visit, request, catalog, caller.isTrusted);
    // Being drawn for a control group changes the profile.
    if (visit.person.profile !== visit.person.announced)
      yield* new Cascade(catalog, { ...visit, session: undefined }).announce();
    return extend(response, { processedEvents, trackedConditions: catalog.tracked.for(source, draft.moment) });
  });
}

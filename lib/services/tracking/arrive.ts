import type { Catalog } from "@/lib/engine/catalog/catalog";
import { type Arrival, type Tracked, track } from "@/lib/engine/track";
import type { RequestFacts } from "@/lib/engine/visit";
import type { CollectorRequest, VisitorQuery } from "@/lib/model/context";
import { InputError, parseInput } from "@/lib/model/errors";
import { eventInput } from "@/lib/model/event";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import { extend, isObject } from "@/lib/model/json";
import type { Portrait } from "../portrait";
import { eventProblems } from "../schemas/events";
import { INSTRUMENTS } from "../writes/instruments";
import { profileKey, sessionKey, type Work } from "../writes/task";

/** What a visitor's request says besides its body. */
export interface Caller {
  query: VisitorQuery;
  cookieProfileId?: string;
  /** A peer or an account. */
  isTrusted: boolean;
  request?: RequestFacts;
}

type Sent = Pick<CollectorRequest, "sessionId" | "profileId" | "events"> & { scope?: string | null };

/** The events that can be processed, and why each of the others cannot. */
function sortOut(sent: unknown[], { isTrusted }: Caller, catalog: Catalog) {
  const events: Arrival["events"] = [];
  const refusals: { event: unknown; reason: string }[] = [];
  for (const event of sent) {
    try {
      const { itemId, ...content } = parseInput(eventInput, event);
      const [problem] = isObject(event) ? eventProblems(catalog, event) : [];
      if (problem) throw InputError.at([], problem);
      const chosenId = isTrusted ? itemId : undefined;
      events.push({ input: { itemId: chosenId ?? INSTRUMENTS.newId(), ...content }, isIdChosen: Boolean(chosenId) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push({ event, reason: error.message });
    }
  }
  return { events, refusals };
}

const firstScope = (events: Arrival["events"]) =>
  events.flatMap(({ input }) => [input.scope, input.source?.scope]).find((scope) => scope && scope !== SYSTEM_SCOPE);

/** Reads a visitor's request, and gives the work that runs it through the engine with the keys to submit it under. */
export function arrive(portrait: Portrait, sent: Sent, caller: Caller): { keys: string[]; work: Work<Tracked> } {
  const { query, isTrusted, request } = caller;
  const [sessionId, profileId] = [sent.sessionId ?? query.sessionId, sent.profileId ?? caller.cookieProfileId];
  if (!sessionId && !profileId)
    throw InputError.at(["sessionId"], "Send a session id, a profile id or the profile cookie");
  const { events, refusals } = sortOut(sent.events, caller, portrait.catalog.cached.catalog);
  const time = (isTrusted ? query.timestamp : undefined) ?? portrait.clock.now();
  const scope = sent.scope || firstScope(events) || SYSTEM_SCOPE;
  const arrival: Arrival = extend(query, { sessionId, profileId, scope, time, events, isTrusted, request });

  return {
    keys: [...(profileId ? [profileKey(profileId)] : []), ...(sessionId ? [sessionKey(sessionId)] : [])],
    *work(draft, catalog) {
      const tracked = yield* track(draft, catalog, arrival);
      draft.refusals.push(...refusals.map((refusal) => ({ ...refusal, profileId: tracked.visit.person.ownerId })));
      return tracked;
    },
  };
}

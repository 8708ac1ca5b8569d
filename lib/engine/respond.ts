import { type ContextRequest, type ContextResponse, content, personalization } from "@/lib/model/context";
import { own, type Properties } from "@/lib/model/json";
import type { Profile } from "@/lib/model/profile";
import type { Catalog } from "./catalog/catalog";
import { without } from "./catalog/profile-properties";
import { candidatesOf, checkFilterSize, Personalizer } from "./personalize";
import type { Step } from "./questions";
import { isAnonymous } from "./track";
import type { Visit } from "./visit";

/** The properties named, or for "*" all that are not concealed. */
function chosen(properties: Properties, names: string[], concealed: ReadonlySet<string>): Properties {
  const named = names.flatMap((name) => (Object.hasOwn(properties, name) ? [[name, properties[name]]] : []));
  return { ...(names.includes("*") ? without(properties, concealed) : {}), ...Object.fromEntries(named) };
}

type Choices = Pick<ContextResponse, "filteringResults" | "personalizations" | "personalizationResults">;

function* choose(request: ContextRequest, catalog: Catalog, personalizer: Personalizer): Step<Choices> {
  const { conditionTypes } = catalog;
  const contents = (request.filters ?? []).flatMap((sent) => content.safeParse(sent).data ?? []);
  const filters = candidatesOf(contents, conditionTypes);
  const personalizations = (request.personalizations ?? []).map((sent) => {
    const parsed = personalization.safeParse(sent).data;
    return { id: own(sent, "id"), parsed, candidates: candidatesOf(parsed?.contents ?? [], conditionTypes) };
  });
  checkFilterSize([...filters, ...personalizations.flatMap(({ candidates }) => candidates)]);

  const passed: [string, boolean][] = [];
  for (const filter of filters) passed.push([filter.content.id, (yield* personalizer.test(filter)).every(Boolean)]);
  const results = [];
  for (const { id, parsed, candidates } of personalizations) {
    // The tracker throws when a personalization has no result, so a faulty one gets an empty one.
    const result = parsed
      ? yield* personalizer.choose(parsed, candidates)
      : { contentIds: [], additionalResultInfos: {} };
    if (typeof id === "string") results.push([id, result] as const);
  }
  return {
    ...(request.filters && { filteringResults: Object.fromEntries(passed) }),
    ...(request.personalizations && {
      personalizationResults: Object.fromEntries(results),
      personalizations: Object.fromEntries(results.map(([id, { contentIds }]) => [id, contentIds])),
    }),
  };
}

/** What a context request reads back. Concealed properties are kept from an untrusted caller, by name and by filter. */
export function* respond(
  visit: Visit,
  request: ContextRequest,
  catalog: Catalog,
  isTrusted: boolean,
): Step<ContextResponse> {
  const { concealed } = catalog.properties;
  const shown = (profile: Profile): Profile =>
    isTrusted || concealed.size === 0 ? profile : { ...profile, properties: without(profile.properties, concealed) };
  const profile = shown(visit.person.profile);
  const session = visit.session?.session;
  const { requiredProfileProperties, requiredSessionProperties } = request;

  let choices: Choices = {};
  if (request.filters || request.personalizations) {
    const seenSession = session && { ...session, profile: catalog.properties.copyForSession(profile) };
    choices = yield* choose(request, catalog, new Personalizer(visit, { profile, session: seenSession }));
  }
  return {
    profileId: profile.itemId,
    sessionId: session?.itemId,
    profileProperties: requiredProfileProperties
      ? chosen(profile.properties, requiredProfileProperties, concealed)
      : undefined,
    sessionProperties:
      requiredSessionProperties && session
        ? chosen(session.properties, requiredSessionProperties, new Set())
        : undefined,
    profileSegments: request.requireSegments ? profile.segments : undefined,
    profileScores: request.requireScores ? profile.scores : undefined,
    ...choices,
    anonymousBrowsing: isAnonymous(profile),
    consents: profile.consents,
  };
}

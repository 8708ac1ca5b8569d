import { fold } from "@/lib/conditions/fold";
import { parsePath } from "@/lib/conditions/path";
import {
  EVENT_COUNT_LIMIT,
  type EventTypeInfo,
  type Item,
  nameOfEventType,
  nameOfPath,
  type PropertyInfo,
  type ValueKind,
  type Vocabulary,
} from "@/lib/conditions/vocabulary";
import { eventTypeKeys } from "@/lib/db/event-types";
import { toEvent } from "@/lib/db/people/rows";
import { countEventsByType, newestEventsOfEachType, type SampledItem, sampleItems } from "@/lib/db/vocabulary/samples";
import { commonValues } from "@/lib/db/vocabulary/values";
import { within } from "@/lib/model/errors";
import { COMMON_EVENT_TYPES } from "@/lib/model/event";
import { consent, consentKey } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { byName, declaredVocabulary } from "./declared";
import { Survey } from "./survey";

const MAX_EVENT_TYPES = 300;
const FIELDS: Record<Item, Record<string, ValueKind>> = {
  profile: { itemId: "text" },
  session: { timeStamp: "date", lastEventDate: "date", size: "number", duration: "number", scope: "text" },
  event: { timeStamp: "date", scope: "text", eventType: "text" },
};

/** A declaration settles a property's name and type; the data says how often it is filled. */
function combined(item: Item, declared: PropertyInfo[], found: PropertyInfo[]): PropertyInfo[] {
  const byPath = new Map(found.map((property) => [property.path, property]));
  for (const property of declared) {
    const { fill = 0, multivalued } = byPath.get(property.path) ?? {};
    byPath.set(property.path, { ...property, fill, multivalued: property.multivalued || multivalued });
  }
  const fields = Object.entries(FIELDS[item]).map(([path, type]) => ({
    path,
    name: nameOfPath(path),
    type,
    builtIn: true,
  }));
  return [...[...byPath.values()].sort(byName), ...fields];
}

function propertiesIn(items: SampledItem[]): PropertyInfo[] {
  const survey = new Survey();
  for (const { properties, isExtra } of items) survey.add({ properties }, !isExtra);
  return survey.properties;
}

function consentsIn(profiles: SampledItem[]): Vocabulary["consents"] {
  const stored = new Map(profiles.flatMap(({ consents = {} }) => Object.entries(consents)));
  const valid = [...stored.values()].flatMap((entry) => consent.safeParse(entry).data ?? []);
  return valid
    .map(({ typeIdentifier, scope }) => ({ typeIdentifier, scope: scope || undefined }))
    .sort((a, b) => consentKey(a).localeCompare(consentKey(b), "en"));
}

async function surveyEvents({ db }: Portrait, declared: PropertyInfo[]) {
  const keys = await eventTypeKeys(db, MAX_EVENT_TYPES);
  const [counts, rows] = await Promise.all([
    countEventsByType(db, keys, EVENT_COUNT_LIMIT),
    newestEventsOfEachType(db, keys),
  ]);
  const overall = new Survey();
  const stored = counts.map(({ key, count }): EventTypeInfo => {
    const survey = new Survey();
    const ofType = rows.filter((row) => row.key === key);
    for (const { properties, flattenedProperties, source, target } of ofType.map(toEvent)) {
      for (const each of [survey, overall]) each.add({ properties, flattenedProperties, source, target });
    }
    const id = ofType[0]?.event_type ?? key;
    const found = survey.properties;
    const declaredHere = declared.filter(({ path }) => found.some((property) => property.path === path));
    return { id, name: nameOfEventType(id), count, properties: combined("event", declaredHere, found) };
  });
  const unseen = COMMON_EVENT_TYPES.filter((id) => !counts.some(({ key }) => key === fold(id)));
  return {
    // A share of all events, whatever their type, would say nothing.
    properties: combined("event", declared, overall.properties).map(({ fill: _fill, ...property }) => property),
    types: [
      ...stored.sort((a, b) => b.count - a.count || byName(a, b)),
      ...unseen.map((id) => ({ id, name: nameOfEventType(id), count: 0, properties: [] })),
    ],
  };
}

/** What is declared and what the data shows. It reads samples of a fixed size, however large the store is. */
export async function readVocabulary(portrait: Portrait): Promise<Vocabulary> {
  const declared = declaredVocabulary(await portrait.catalog.latest());
  const [profiles, sessions, events] = await Promise.all([
    sampleItems(portrait.db, "profiles"),
    sampleItems(portrait.db, "sessions"),
    surveyEvents(portrait, declared.properties.event),
  ]);
  return {
    ...declared,
    properties: {
      profile: combined("profile", declared.properties.profile, propertiesIn(profiles)),
      session: combined("session", declared.properties.session, propertiesIn(sessions)),
      event: events.properties,
    },
    eventTypes: events.types,
    consents: consentsIn(profiles),
  };
}

export interface SuggestionRequest {
  item: Item;
  path: string;
  eventType?: string;
  search: string;
  limit: number;
}

export async function suggestValues(portrait: Portrait, request: SuggestionRequest, signal?: AbortSignal) {
  const { timeZone } = await portrait.catalog.latest();
  const path = within(["path"], () => parsePath(request.path));
  return commonValues(portrait.db.bounded({ signal }), { ...request, path }, { now: portrait.clock.now(), timeZone });
}

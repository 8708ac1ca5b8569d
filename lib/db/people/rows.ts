import { raw } from "sql-template-tag";
import { fold } from "@/lib/conditions/fold";
import type { Event } from "@/lib/model/event";
import type { Properties } from "@/lib/model/json";
import { mergeKeysOf, type Profile } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";
import { searchWordsOf } from "./search";

// Items and their rows. Select `X_COLUMNS` and map with `toX`; write what `xRow` gives.

/** The profile id of sessions and events that belong to nobody. */
export const ANONYMOUS = "";

function extraOf(fields: Properties): Properties | null {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return entries.length === 0 ? null : Object.fromEntries(entries);
}

export const PROFILE_COLUMNS = raw(`p.id, p.version, p.properties, p.system_properties, p.consents, p.extra,
  ARRAY(SELECT segment_id FROM memberships WHERE profile_id = p.id ORDER BY segment_id) AS segments,
  (SELECT jsonb_object_agg(plan_id, value) FROM scores WHERE profile_id = p.id) AS scores`);

export interface ProfileRow {
  id: string;
  version: number;
  properties: Properties;
  system_properties: Properties;
  consents: Profile["consents"];
  extra: Properties | null;
  segments: string[];
  scores: Record<string, number> | null;
}

export const toProfile = (row: ProfileRow): Profile => ({
  itemId: row.id,
  itemType: "profile",
  version: row.version,
  ...row.extra,
  properties: row.properties,
  systemProperties: row.system_properties,
  segments: row.segments,
  scores: row.scores ?? {},
  consents: row.consents,
});

/** Write `search` as `array_to_tsvector(search_words)`. Segments and scores have tables of their own. */
export function profileRow(profile: Profile) {
  const { itemId, itemType, version, properties, systemProperties, consents, segments, scores, ...extra } = profile;
  const [words, mergeKeys] = [searchWordsOf(properties), mergeKeysOf(systemProperties)];
  return {
    id: itemId,
    properties,
    system_properties: systemProperties,
    consents,
    extra: extraOf(extra),
    search_words: words.length > 0 ? words : null,
    merge_keys: mergeKeys.length > 0 ? mergeKeys : null,
  };
}

export const SESSION_COLUMNS = raw(`s.profile_id, s.id, s.version, s.scope, s.time_stamp, s.last_event_date, s.size,
  s.duration, s.properties, s.system_properties, s.profile, s.extra`);

export interface SessionRow {
  profile_id: string;
  id: string;
  version: number;
  scope: string | null;
  time_stamp: Date;
  last_event_date: Date | null;
  size: number;
  duration: number;
  properties: Properties;
  system_properties: Properties;
  profile: Properties | null;
  extra: Properties | null;
}

export const toSession = (row: SessionRow): Session => ({
  itemId: row.id,
  itemType: "session",
  scope: row.scope ?? undefined,
  version: row.version,
  ...row.extra,
  profileId: row.profile_id || undefined,
  profile: row.profile ?? undefined,
  properties: row.properties,
  systemProperties: row.system_properties,
  timeStamp: row.time_stamp.toISOString(),
  lastEventDate: row.last_event_date?.toISOString(),
  size: row.size,
  duration: row.duration,
});

export function sessionRow(session: Session) {
  const { itemId, itemType, version, scope, profileId, profile, timeStamp, lastEventDate, ...rest } = session;
  const { size, duration, properties, systemProperties, ...extra } = rest;
  return {
    profile_id: profileId ?? ANONYMOUS,
    id: itemId,
    version: (version ?? 0) + 1,
    scope,
    time_stamp: timeStamp,
    last_event_date: lastEventDate,
    size,
    duration,
    properties,
    system_properties: systemProperties,
    profile,
    extra: extraOf(extra),
  };
}

export const EVENT_COLUMNS = raw(`e.profile_id, e.time_stamp, e.id, e.event_type, e.session_id, e.scope, e.source,
  e.target, e.properties, e.flattened_properties, e.extra`);

export interface EventRow {
  profile_id: string;
  time_stamp: Date;
  id: string;
  event_type: string;
  session_id: string | null;
  scope: string | null;
  source: Event["source"];
  target: Event["target"];
  properties: Properties;
  flattened_properties: Properties | null;
  extra: Properties | null;
}

export const toEvent = (row: EventRow): Event => ({
  itemId: row.id,
  itemType: "event",
  scope: row.scope ?? undefined,
  eventType: row.event_type,
  ...row.extra,
  sessionId: row.session_id ?? undefined,
  profileId: row.profile_id || undefined,
  timeStamp: row.time_stamp.toISOString(),
  source: row.source ?? undefined,
  target: row.target ?? undefined,
  properties: row.properties,
  flattenedProperties: row.flattened_properties ?? undefined,
});

export function eventRow(event: Event) {
  const { itemId, itemType, eventType, profileId, sessionId, timeStamp, scope, ...rest } = event;
  const { source, target, properties, flattenedProperties, ...extra } = rest;
  return {
    profile_id: profileId ?? ANONYMOUS,
    time_stamp: timeStamp,
    id: itemId,
    event_type: eventType,
    type_key: fold(eventType),
    session_id: sessionId,
    scope,
    source,
    target,
    properties,
    flattened_properties: flattenedProperties,
    extra: extraOf(extra),
  };
}

import { randomUUID } from "node:crypto";
import { v7 } from "uuid";

// What both tracking baselines do with a request. They write Portrait's own tables, and run no rules.

export interface Tracking {
  profileId: string;
  sessionId: string;
  events: { eventType: string; scope?: string; [field: string]: unknown }[];
}

export function readTracking(body: string, cookie = ""): Tracking {
  const { sessionId, events } = JSON.parse(body);
  return { sessionId, events, profileId: cookie.match(/context-profile-id=([^;]+)/)?.[1] ?? randomUUID() };
}

export interface Stored {
  properties: Record<string, unknown>;
  size?: number;
}

/** The rows to store, given the profile and the session that were loaded. */
export function rowsOf({ profileId, sessionId, events }: Tracking, profile?: Stored, session?: Stored) {
  const now = new Date().toISOString();
  return {
    profile: { id: profileId, properties: { ...profile?.properties, lastVisit: now } },
    session: {
      profile_id: profileId,
      id: sessionId,
      time_stamp: now,
      size: (session?.size ?? 0) + 1,
      properties: session?.properties ?? {},
    },
    events: events.map(({ eventType, flattenedProperties, properties = {}, ...rest }) => ({
      ...rest,
      profile_id: profileId,
      session_id: sessionId,
      time_stamp: now,
      id: v7(),
      event_type: eventType,
      type_key: eventType.toLowerCase(),
      properties,
      flattened_properties: flattenedProperties,
    })),
  };
}

export const EVENT_COLUMNS = `profile_id, time_stamp, id, event_type, type_key, session_id, scope, source, target,
  properties, flattened_properties`;

export const ON_KNOWN_PROFILE = `ON CONFLICT (id) DO UPDATE
  SET properties = excluded.properties, version = profiles.version + 1, updated_at = now()`;

export const ON_KNOWN_SESSION = `ON CONFLICT (profile_id, id) DO UPDATE
  SET properties = excluded.properties, size = excluded.size, last_event_date = excluded.time_stamp`;

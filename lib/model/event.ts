import { z } from "zod";
import { timeStampField } from "./instant";
import { identifier, item, itemTypeField, MAX_ID_LENGTH, propertiesField } from "./item";
import { properties } from "./json";

const content = {
  eventType: identifier,
  scope: z.string().max(MAX_ID_LENGTH).nullish(),
  source: item.nullish(),
  target: item.nullish(),
  properties: propertiesField,
  flattenedProperties: properties.nullish(),
  /** False runs the rules and stores nothing. */
  persistent: z.boolean().nullish(),
};

export const event = z.looseObject({
  itemId: identifier,
  itemType: itemTypeField("event"),
  profileId: identifier.nullish(),
  sessionId: identifier.nullish(),
  timeStamp: timeStampField,
  ...content,
});
export type Event = z.output<typeof event>;

/** An event as a caller sends it. The server sets the profile, the session and the time; only peers choose the id. */
export const eventInput = z.looseObject({ itemId: identifier.nullish(), ...content });
export type EventInput = z.output<typeof eventInput>;

/** Raised by the engine, and never accepted from a browser. */
export const INTERNAL_EVENT_TYPES = [
  "sessionCreated",
  "sessionReassigned",
  "profileUpdated",
  "ruleFired",
  "goal",
  "segmentEntered",
  "segmentLeft",
] as const;

/** These can take over a profile, so they need a peer key or an account. */
export const RESTRICTED_EVENT_TYPES = ["login", "updateProperties"] as const;

/** What the tracker and the built-in condition types know. Any other type is accepted too. */
export const COMMON_EVENT_TYPES = ["view", "form", "click", "video", "search", "download", "modifyConsent"] as const;

import { z } from "zod";
import type { Condition } from "./condition";
import { flagField, item, orDefault, propertiesField } from "./item";
import { type Properties, properties } from "./json";
import type { Consent } from "./profile";

// The requests and answers of context.json and eventcollector.

export const MAX_VISITOR_BODY_BYTES = 200_000;
export const MAX_EVENTS_PER_REQUEST = 500;

const blankAsAbsent = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (value === "" || value === null ? undefined : value), schema.optional());

export const visitorId = blankAsAbsent(
  z.string().regex(/^[\w@.-]{1,60}$/, "An id holds at most 60 letters, digits and the marks _ - @ ."),
);

const listField = <Schema extends z.ZodType>(schema: Schema) => orDefault(z.array(schema), () => []);

/** Entries are read one by one later, so that a faulty one does not lose the others. */
const eventsField = z
  .array(z.unknown())
  .max(MAX_EVENTS_PER_REQUEST, `At most ${MAX_EVENTS_PER_REQUEST} events fit in one request`);

export const content = z.looseObject({
  id: z.string(),
  filters: listField(z.looseObject({ condition: z.unknown(), properties: propertiesField })),
  properties: propertiesField,
});
export type Content = z.output<typeof content>;

const strategyOptions = z.looseObject({
  fallback: z.string().nullish(),
  threshold: z.coerce.number().nullish(),
  controlGroup: z.looseObject({ percentage: z.coerce.number(), storeInSession: flagField }).nullish(),
});

export const personalization = z.looseObject({
  id: z.string().max(255),
  strategy: z.enum(["matching-first", "random", "score-sorted"]),
  strategyOptions: orDefault(strategyOptions, () => ({})),
  contents: listField(content),
});
export type Personalization = z.output<typeof personalization>;

export const contextRequest = z.looseObject({
  sessionId: visitorId,
  profileId: visitorId,
  source: item.nullish(),
  events: orDefault(eventsField, () => []),
  requiredProfileProperties: z.array(z.string()).nullish(),
  requiredSessionProperties: z.array(z.string()).nullish(),
  requireSegments: flagField,
  requireScores: flagField,
  filters: z.array(z.unknown()).nullish(),
  personalizations: z.array(z.unknown()).nullish(),
  profileOverrides: z
    .looseObject({
      properties: properties.nullish(),
      segments: z.array(z.string()).nullish(),
      scores: z.record(z.string(), z.number()).nullish(),
    })
    .nullish(),
  sessionPropertiesOverrides: properties.nullish(),
});
export type ContextRequest = z.output<typeof contextRequest>;

export const collectorRequest = z.looseObject({
  sessionId: visitorId,
  profileId: visitorId,
  events: eventsField.min(1, "Send at least one event"),
});
export type CollectorRequest = z.output<typeof collectorRequest>;

const queryFlag = z
  .string()
  .optional()
  .transform((value) => value?.toLowerCase() === "true");

export const visitorQuery = z.object({
  sessionId: visitorId,
  personaId: visitorId,
  /** Epoch milliseconds. Only a peer's or an account's is honoured. */
  timestamp: blankAsAbsent(z.coerce.number().int().min(0).max(253_402_300_799_999)),
  invalidateSession: queryFlag,
  invalidateProfile: queryFlag,
});
export type VisitorQuery = z.output<typeof visitorQuery>;

export interface PersonalizationResult {
  contentIds: string[];
  additionalResultInfos: { inControlGroup?: boolean };
}

export interface ContextResponse {
  profileId: string;
  sessionId?: string;
  processedEvents?: number;
  profileProperties?: Properties;
  sessionProperties?: Properties;
  profileSegments?: string[];
  profileScores?: Record<string, number>;
  filteringResults?: Record<string, boolean>;
  personalizations?: Record<string, string[]>;
  personalizationResults?: Record<string, PersonalizationResult>;
  trackedConditions?: Condition[];
  anonymousBrowsing?: boolean;
  consents?: Record<string, Consent>;
}

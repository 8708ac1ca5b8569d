import { z } from "zod";
import { dateField, parseInstant } from "./instant";
import { identifier, itemTypeField, orDefault, propertiesField, stringsField } from "./item";
import { isObject, type Properties } from "./json";

export const CONSENT_STATUSES = ["GRANTED", "DENIED", "REVOKED"] as const;

export const consent = z.looseObject({
  scope: z.string().nullish(),
  typeIdentifier: identifier,
  status: z.enum(CONSENT_STATUSES),
  statusDate: dateField.nullish(),
  revokeDate: dateField.nullish(),
});
export type Consent = z.output<typeof consent>;

export const consentKey = ({ scope, typeIdentifier }: { scope?: string | null; typeIdentifier: string }) =>
  scope ? `${scope}/${typeIdentifier}` : typeIdentifier;

/** Revoking deletes a consent, so this key of `systemProperties` keeps when each one was revoked. */
export const REVOCATIONS = "revokedConsents";

/** The consents as conditions and people see them: one whose `revokeDate` has come is revoked. */
export function effectiveConsents<Entry>(
  consents: Record<string, Entry>,
  now: number,
  timeZone = "UTC",
): Record<string, Entry> {
  const effective = (entry: Entry) =>
    isObject(entry) && (parseInstant(entry.revokeDate, timeZone) ?? Infinity) <= now
      ? { ...entry, status: "REVOKED" }
      : entry;
  return Object.fromEntries(Object.entries(consents).map(([key, entry]) => [key, effective(entry)]));
}

const person = z.looseObject({
  itemId: identifier,
  scope: z.string().nullish(),
  version: z.number().nullish(),
  properties: propertiesField,
  systemProperties: propertiesField,
  segments: stringsField,
  scores: orDefault(z.record(z.string(), z.number()), () => ({})),
  mergedWith: identifier.nullish(),
  consents: orDefault(z.record(z.string(), consent), () => ({})),
});

export const profile = person.extend({ itemType: itemTypeField("profile") });
export type Profile = z.output<typeof profile>;

export const persona = person.extend({ itemType: itemTypeField("persona") });
export type Persona = z.output<typeof persona>;

/** A profile as a caller saves it: it may leave the id to the server. */
export const profileInput = profile.extend({ itemId: identifier.nullish() });
export type ProfileInput = z.output<typeof profileInput>;

export const blankProfile = (itemId: string, properties: Properties = {}): Profile => ({
  itemId,
  itemType: "profile",
  properties,
  systemProperties: {},
  segments: [],
  scores: {},
  consents: {},
});

/** Set in `systemProperties` while a person browses anonymously: their sessions and events carry no profile id. */
export const ANONYMOUS_BROWSING = "requireAnonymousProfile";

const JUNK_KEYS = new Set(["", "null", "undefined", "nan", "none", "[object object]"]);
const MAX_MERGE_KEY_LENGTH = 500;

/** What two profiles must share to be merged. Accents count, as josé@ and jose@ may be two people. Junk gives none. */
export function mergeKey(name: string, value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const text = String(value).trim().toLowerCase();
  const key = JSON.stringify([name, text]);
  return JUNK_KEYS.has(text) || key.length > MAX_MERGE_KEY_LENGTH ? undefined : key;
}

export const mergeKeysOf = (systemProperties: Properties): string[] =>
  Object.entries(systemProperties).flatMap(([name, value]) =>
    name === "lastUpdated" ? [] : (mergeKey(name, value) ?? []),
  );

export const DEFAULT_CLIENT_ID = "defaultClientId";

export const profileAlias = z.looseObject({
  itemId: identifier,
  itemType: itemTypeField("profileAlias"),
  profileID: identifier,
  clientID: z.string(),
  creationTime: dateField,
  modifiedTime: dateField,
});
export type ProfileAlias = z.output<typeof profileAlias>;

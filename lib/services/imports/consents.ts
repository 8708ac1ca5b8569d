import { withConsent } from "@/lib/engine/consents";
import { formatInstant, parseInstant } from "@/lib/model/instant";
import { isObject, own } from "@/lib/model/json";
import { type Consent, consentKey, effectiveConsents, type Profile, REVOCATIONS } from "@/lib/model/profile";

export function revocationsOf({ systemProperties }: Pick<Profile, "systemProperties">) {
  const revocations = systemProperties[REVOCATIONS];
  return isObject(revocations) ? revocations : {};
}

/** The status now, with an expired or withdrawn consent as revoked. */
export function consentStatus(profile: Profile, key: string, now: number): Consent["status"] | undefined {
  if (Object.hasOwn(profile.consents, key)) return effectiveConsents(profile.consents, now)[key]?.status;
  return own(revocationsOf(profile), key) === undefined ? undefined : "REVOKED";
}

/**
 * Applies a consent from a file to `profile`, and returns it if that changed anything. A file cannot show that it is
 * newer than the person's own no, so it never turns one into a yes.
 */
export function importConsent(
  profile: Profile,
  given: Consent,
  { now, overwrite }: { now: number; overwrite: boolean },
): Consent | "unchanged" | "notRevived" {
  const key = consentKey(given);
  const status = consentStatus(profile, key, now);
  const grants = given.status === "GRANTED" && (parseInstant(given.revokeDate) ?? Infinity) > now;
  if (status === "REVOKED" || status === "DENIED") return grants ? "notRevived" : "unchanged";
  if (status === "GRANTED" && (grants || !overwrite)) return "unchanged";

  Object.assign(profile, withConsent(profile, given, now));
  return profile.consents[key] ?? { ...given, statusDate: given.statusDate ?? formatInstant(now) };
}

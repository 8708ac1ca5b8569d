import { formatInstant, parseInstant } from "@/lib/model/instant";
import { own } from "@/lib/model/json";
import { type Consent, consentKey, type Profile, REVOCATIONS } from "@/lib/model/profile";
import { changeProfile } from "./writable";

/** Granting or denying replaces the entry. Revoking deletes it, and notes when, so that no older grant comes back. */
export function withConsent(profile: Profile, given: Consent, time: number): Profile {
  const key = consentKey(given);
  const formatDate = (date: string | number) => formatInstant(parseInstant(date) ?? time);
  const statusDate = formatDate(given.statusDate ?? time);
  const { revokeDate, ...rest } = given;
  const consent = { ...rest, statusDate, ...(revokeDate == null ? {} : { revokeDate: formatDate(revokeDate) }) };
  const isRevoked = given.status === "REVOKED";
  const changed = changeProfile(profile, ["consents", key], () => (isRevoked ? undefined : consent));
  return changeProfile(changed, ["systemProperties", REVOCATIONS, key], () => (isRevoked ? statusDate : undefined));
}

/** For each consent the later word wins, a revocation included. A refusal wins a tie. */
export function mergeConsents(master: Profile, other: Profile): Pick<Profile, "consents"> & { revocations: object } {
  const words = [master, other].flatMap((profile) => {
    const revoked = profile.systemProperties[REVOCATIONS];
    return [
      ...Object.entries(profile.consents).map(([key, consent]) => ({ key, consent, date: consent.statusDate })),
      ...Object.keys(revoked ?? {}).map((key) => ({ key, consent: undefined, date: own(revoked, key) })),
    ];
  });
  const weight = ({ date, consent }: (typeof words)[number]) =>
    (parseInstant(date) ?? 0) + (consent?.status === "GRANTED" ? 0 : 0.5);
  const last = [...new Map(words.toSorted((a, b) => weight(a) - weight(b)).map((word) => [word.key, word])).values()];
  return {
    consents: Object.fromEntries(last.flatMap(({ key, consent }) => (consent ? [[key, consent]] : []))),
    revocations: Object.fromEntries(last.flatMap(({ key, consent, date }) => (consent ? [] : [[key, date]]))),
  };
}

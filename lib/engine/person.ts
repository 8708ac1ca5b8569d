import { dequal } from "dequal";
import type { Tally } from "@/lib/conditions/tally";
import type { HistoryNode } from "@/lib/conditions/tree";
import type { Event } from "@/lib/model/event";
import { formatInstant } from "@/lib/model/instant";
import { extend, own } from "@/lib/model/json";
import { type Consent, type Profile, REVOCATIONS } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";

/**
 * - stored: read from the store
 * - named: new, under an id that a caller chose, which may have had a profile before
 * - fresh: new, and known to have no past
 * - standIn: a persona or an anonymous visitor, never written
 */
export type Origin = "stored" | "named" | "fresh" | "standIn";

/** What a person's segments and scores were last worked out from. */
export interface Classified {
  profile: Profile;
  events: number;
  sessions: Session[];
}

/** Whatever differs between two sets of consents; one that is gone, or newly marked so, is revoked. */
function consentChanges(before: Profile, after: Profile): [key: string, consent: Consent][] {
  const [was, is] = [before.systemProperties[REVOCATIONS], after.systemProperties[REVOCATIONS]];
  if (before.consents === after.consents && was === is) return [];
  const revoked = Object.keys(is ?? {}).filter((key) => own(is, key) !== own(was, key));
  const keys = new Set([...Object.keys(before.consents), ...Object.keys(after.consents), ...revoked]);
  return [...keys].flatMap((key): [string, Consent][] => {
    const [old, current] = [before, after].map(({ consents }) =>
      Object.hasOwn(consents, key) ? consents[key] : undefined,
    );
    if (current) return dequal(old, current) ? [] : [[key, current]];
    const statusDate = String(own(is, key) ?? after.systemProperties.lastUpdated);
    return [[key, { scope: old?.scope, typeIdentifier: old?.typeIdentifier ?? key, status: "REVOKED", statusDate }]];
  });
}

/** One person inside a draft. Profiles are never changed in place, so a comparison by identity finds what changed. */
export class Person {
  readonly id: string;
  readonly original: Profile;
  /** The profile as the rules last heard of it through profileUpdated. */
  announced?: Profile;
  /** Unset when everything must be evaluated afresh. */
  classified?: Classified;
  /** Their segments and scores as last evaluated, whatever has been written to the profile by hand since. */
  results: Pick<Profile, "segments" | "scores">;
  /** The ids that their stored history lies under: their own, and those absorbed in this draft. */
  historyIds: string[];
  /** Their events that this draft will store. */
  readonly events: Event[] = [];
  readonly tallies = new Map<HistoryNode, Tally>();
  readonly consentChanges: [key: string, consent: Consent][] = [];
  /** Something of theirs other than the profile is being written, which must raise their version too. */
  touched = false;
  deleted = false;
  absorbedInto?: Person;

  constructor(
    public profile: Profile,
    readonly origin: Origin,
  ) {
    this.id = profile.itemId;
    this.original = profile;
    this.results = origin === "stored" ? profile : { segments: [], scores: {} };
    this.historyIds = origin === "stored" || origin === "named" ? [this.id] : [];
    if (origin === "stored" || origin === "standIn") this.announced = profile;
    if (origin === "stored") this.classified = { profile, events: 0, sessions: [] };
  }

  /** The profile id that their sessions and events carry. */
  get ownerId(): string | undefined {
    return this.origin === "standIn" ? undefined : this.id;
  }

  get mustBeWritten(): boolean {
    if (this.origin === "standIn") return false;
    return this.origin !== "stored" || this.touched || this.deleted || this.profile !== this.original;
  }

  /** Takes in newly evaluated segments and scores. Results that are as they were leave the profile untouched. */
  takeResults({ segments, scores }: Profile, sessions: Session[]): void {
    if (!dequal(segments, this.profile.segments)) this.profile = { ...this.profile, segments };
    if (!dequal(scores, this.profile.scores)) this.profile = { ...this.profile, scores };
    this.results = this.profile;
    this.classified = { profile: this.profile, events: this.events.length, sessions };
  }

  /** Replaces the profile, stamps it and keeps the history of its consents. Passing the same object changes nothing. */
  update(next: Profile, now: number): void {
    if (next === this.profile) return;
    const before = this.profile;
    this.profile = { ...next, systemProperties: extend(next.systemProperties, { lastUpdated: formatInstant(now) }) };
    this.consentChanges.push(...consentChanges(before, this.profile));
  }
}

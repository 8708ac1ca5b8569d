import type { MergeCause } from "@/lib/model/records";
import type { ProfileProperties } from "../catalog/profile-properties";
import type { Draft } from "../draft";
import type { Person } from "../person";
import { mergeProfiles } from "./merge-profiles";

/** Makes two people one. The other's id becomes an alias, and the commit moves all that is stored under it. */
export function absorb(
  draft: Draft,
  master: Person,
  other: Person,
  cause: MergeCause,
  declared: ProfileProperties,
): void {
  const masterBefore = master.profile;
  // Not through `update`: no consent was given or withdrawn, and their history moves with them.
  master.profile = mergeProfiles(masterBefore, other.profile, declared);
  const record = { cause, absorbed: other.profile, masterBefore, masterAfter: master.profile };
  draft.identityChanges.push({ kind: "merge", id: draft.instruments.newId(), masterId: master.id, record });

  for (const entry of draft.sessionsOf(other)) entry.session = { ...entry.session, profileId: master.id };
  master.update({ ...master.profile }, draft.moment.now);
  master.historyIds = [...master.historyIds, ...other.historyIds];
  master.events.push(...other.events);
  master.tallies.clear();
  master.classified = undefined;
  other.absorbedInto = master;
  other.deleted = true;
}

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Rule } from "@/lib/model/definitions";
import type { Event } from "@/lib/model/event";
import { DAY } from "@/lib/model/instant";
import { ask, type Step } from "../questions";
import type { Visit } from "../visit";

interface Limit {
  /** What runs are counted by. */
  by: unknown[];
  /** How long a run holds back the next. */
  forMs: number;
}

const targetOf = (event: Event) => [event.eventType, event.target?.itemType, event.target?.itemId];

const digest = (by: unknown[], visitor: unknown) =>
  bytesToHex(sha256(utf8ToBytes(JSON.stringify([by, visitor])))).slice(0, 32);

/** The key under which a run on a known person's event holds back the next, if the rule has Unomi's flag for that. */
export const oncePerProfileKey = (rule: Rule, event: Event): string | undefined =>
  rule.raiseEventOnlyOnceForProfile && !rule.raiseEventOnlyOnce ? digest(targetOf(event), 0) : undefined;

function limitsOf(rule: Rule, event: Event): Limit[] {
  const limits: Limit[] = [];
  const target = targetOf(event);
  // Of Unomi's three flags only the first that is set counts.
  if (!rule.raiseEventOnlyOnce) {
    if (rule.raiseEventOnlyOnceForProfile) limits.push({ by: target, forMs: Infinity });
    else if (rule.raiseEventOnlyOnceForSession) limits.push({ by: [...target, event.sessionId], forMs: Infinity });
  }
  if (rule.oncePerPerson) limits.push({ by: [], forMs: Infinity });
  else if (rule.atMostEveryDays) limits.push({ by: [], forMs: rule.atMostEveryDays * DAY });
  return limits;
}

/** Whether the rule's limits let it run now. If so, the run is recorded. */
export function* claimRun(rule: Rule, event: Event, { draft, person }: Visit): Step<boolean> {
  const limits = limitsOf(rule, event);
  if (limits.length === 0) return true;
  const { now } = draft.moment;
  const ruleId = rule.itemId;
  const profileId = person.ownerId ?? "";
  // All that is known of an anonymous visitor is their session.
  const keyOf = ({ by }: Limit) => digest(by, profileId ? 0 : event.sessionId);
  const storedIds = profileId ? person.historyIds : [profileId];

  for (const limit of limits) {
    const key = keyOf(limit);
    const isTheirs = (id: string) => id === profileId || draft.people.get(id)?.absorbedInto === person;
    if (draft.firings.some((firing) => firing.ruleId === ruleId && firing.key === key && isTheirs(firing.profileId)))
      return false;
    for (const id of storedIds) {
      const lastRun = yield* ask("firing", { profileId: id, ruleId, key });
      if (lastRun !== undefined && now - lastRun < limit.forMs) return false;
    }
  }
  for (const limit of limits) draft.firings.push({ profileId, ruleId, key: keyOf(limit) });
  person.touched = true;
  return true;
}

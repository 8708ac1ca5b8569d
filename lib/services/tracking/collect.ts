import type { CollectorRequest } from "@/lib/model/context";
import type { Portrait } from "../portrait";
import { arrive, type Caller } from "./arrive";

const [SESSION_CHANGED, PROFILE_CHANGED] = [2, 4];

/** The event collector. `updated` is a bit mask of what changed. */
export function collectEvents(portrait: Portrait, { sessionId, profileId, events }: CollectorRequest, caller: Caller) {
  const query = { ...caller.query, invalidateProfile: false, invalidateSession: false };
  const { keys, work } = arrive(portrait, { sessionId, profileId, events }, { ...caller, query });
  return portrait.writes.submit(keys, function* (draft, catalog) {
    const { visit, sessionChanged, profileChanged } = yield* work(draft, catalog);
    const updated = (sessionChanged ? SESSION_CHANGED : 0) | (profileChanged ? PROFILE_CHANGED : 0);
    return { profileId: visit.person.id, updated };
  });
}

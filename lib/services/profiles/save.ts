import { dequal } from "dequal";
import { Cascade } from "@/lib/engine/cascade";
import { classify } from "@/lib/engine/classify";
import { absorb } from "@/lib/engine/identity/absorb";
import { within } from "@/lib/model/errors";
import { mergeDeep } from "@/lib/model/json";
import { blankProfile, DEFAULT_CLIENT_ID, type Profile, type ProfileInput } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";
import { checkGrowth } from "@/lib/model/size";
import type { Portrait } from "../portrait";
import { INSTRUMENTS } from "../writes/instruments";
import { profileKey, sessionKey, type Work } from "../writes/task";
import { announce, changePeople, committedProfile } from "./change";

function merged(
  stored: Profile,
  { itemId, version, segments, scores, properties, systemProperties, consents, ...rest }: ProfileInput,
): Profile {
  return {
    ...stored,
    ...rest,
    properties: within(["properties"], () => mergeDeep(stored.properties, properties)),
    systemProperties: within(["systemProperties"], () => mergeDeep(stored.systemProperties, systemProperties)),
    consents: { ...stored.consents, ...consents },
  };
}

/** Old versions of Unomi keep an absorbed profile as a stub that names its master. Here that is an alias. */
const saveStub = (id: string, masterId: string): Work<Profile> =>
  function* (draft, catalog) {
    const master = (yield* draft.findPerson(masterId)) ?? draft.addPerson(blankProfile(masterId), "named");
    const stub = yield* draft.findPerson(id);
    master.touched = true;
    if (!stub)
      draft.identityChanges.push({ kind: "addAlias", alias: id, profileId: master.id, clientId: DEFAULT_CLIENT_ID });
    else if (stub !== master) absorb(draft, master, stub, { author: "API" }, catalog.properties);
    yield* announce(master, draft, catalog);
    return committedProfile(master);
  };

/**
 * Creates a profile, or merges into the stored one: objects at every depth, with null removing a key. The rules then
 * hear of it, and segments and scores are worked out whatever the caller sent for them.
 */
export function saveProfile(portrait: Portrait, input: ProfileInput): Promise<Profile> {
  const id = input.itemId ?? INSTRUMENTS.newProfileId();
  if (input.mergedWith && input.mergedWith !== id) {
    return portrait.writes.submit([id, input.mergedWith].map(profileKey), saveStub(id, input.mergedWith));
  }
  return portrait.writes.submit([profileKey(id)], function* (draft, catalog) {
    const found = yield* draft.findPerson(id);
    const person = found ?? draft.addPerson(blankProfile(id), input.itemId ? "named" : "fresh");
    const next = merged(person.profile, input);
    checkGrowth(person.profile, next);
    // A new profile is stored whole: there is nothing for its nulls to remove.
    person.update(found ? next : { ...next, properties: input.properties }, draft.moment.now);
    person.classified = undefined;
    const visit = { draft, person, time: draft.moment.now };
    yield* new Cascade(catalog, visit).announce();
    return committedProfile(visit.person);
  });
}

export interface UpdateOptions {
  /** Runs no rules, so that nobody is mailed for joining a segment. */
  quiet?: boolean;
}

/**
 * Replaces each profile by what `change` returns, and works out its segments and scores afresh even if that is the
 * same. `change` must not alter its argument, and may be called more than once. Gives the number of people found.
 */
export function updateProfiles(
  portrait: Portrait,
  ids: string[],
  change: (profile: Profile) => Profile,
  { quiet }: UpdateOptions = {},
): Promise<number> {
  return changePeople(portrait, ids, function* (person, draft, catalog) {
    const next = { ...change(person.profile), itemId: person.id };
    if (!dequal(next, person.profile)) person.update(next, draft.moment.now);
    person.classified = undefined;
    if (!quiet) return yield* announce(person, draft, catalog);
    yield* classify(draft, person, catalog.classifiers);
    person.announced = person.profile;
  });
}

/** Deletes the profiles with their aliases, segments and scores. Their sessions and events stay. */
export function deleteProfiles(portrait: Portrait, ids: string[]): Promise<number> {
  // biome-ignore lint/correctness/useYield: it has nothing to ask
  return changePeople(portrait, ids, function* (person) {
    person.deleted = true;
  });
}

/** Stores a session whole, in place of any with its id. */
export async function saveSession(portrait: Portrait, session: Session): Promise<Session> {
  checkGrowth({ ...session, properties: {}, systemProperties: {} }, session);
  const keys = [sessionKey(session.itemId), ...(session.profileId ? [profileKey(session.profileId)] : [])];
  return portrait.writes.submit(keys, function* (draft, catalog) {
    const previousId = (yield* draft.findSession(session.itemId))?.session.profileId;
    const owner = session.profileId ? yield* draft.findPerson(session.profileId) : undefined;
    const saved = draft.putSession(owner ? { ...session, profileId: owner.id } : session).session;
    const previous = previousId ? yield* draft.findPerson(previousId) : undefined;
    for (const person of new Set([owner, previous])) {
      if (!person) continue;
      person.touched = true;
      yield* new Cascade(catalog, { draft, person, time: draft.moment.now }).announce(
        catalog.classifiers.sessionReaders,
      );
    }
    return { ...saved, version: (saved.version ?? 0) + 1 };
  });
}

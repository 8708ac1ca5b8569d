import type { Draft } from "@/lib/engine/draft";
import { absorb } from "@/lib/engine/identity/absorb";
import { unmergeProfile } from "@/lib/engine/identity/merge-profiles";
import type { Person } from "@/lib/engine/person";
import { ask, type Step } from "@/lib/engine/questions";
import { ConflictError, InputError, NotFoundError } from "@/lib/model/errors";
import { mergeKeysOf, type Profile } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { rehearseNow } from "../writes/rehearse";
import { profileKey, type Work } from "../writes/task";
import { announce, committedProfile } from "./change";
import { updateProfiles } from "./save";

function* existing(draft: Draft, id: string): Step<Person> {
  const person = yield* draft.findPerson(id);
  if (!person) throw new NotFoundError(`There is no profile "${id}"`);
  return person;
}

const merging = (masterId: string, otherId: string, author: string): Work<Profile> =>
  function* (draft, catalog) {
    const [master, other] = [yield* existing(draft, masterId), yield* existing(draft, otherId)];
    if (master === other) throw InputError.at([], "These are already the same profile");
    absorb(draft, master, other, { author }, catalog.properties);
    yield* announce(master, draft, catalog);
    return committedProfile(master);
  };

/** The profile that `mergePeople` would leave, segments and scores included. */
export const previewMerge = (portrait: Portrait, masterId: string, otherId: string) =>
  rehearseNow(portrait, merging(masterId, otherId, ""));

export const mergePeople = (portrait: Portrait, masterId: string, otherId: string, author: string) =>
  portrait.writes.submit([masterId, otherId].map(profileKey), merging(masterId, otherId, author));

/** Without the keys that the master has, or the next login would merge the two again. */
function parted(absorbed: Profile, master: Profile): Profile {
  const taken = mergeKeysOf(master.systemProperties);
  const isOwn = ([name, value]: [string, unknown]) =>
    !mergeKeysOf({ [name]: value }).some((key) => taken.includes(key));
  return { ...absorbed, systemProperties: Object.fromEntries(Object.entries(absorbed.systemProperties).filter(isOwn)) };
}

/**
 * Brings back the absorbed profile as it was, with the sessions and events that it came with, and gives its id.
 * What has happened since the merge stays with the master.
 */
export async function undoMerge(portrait: Portrait, profileId: string, mergeId: string): Promise<string> {
  const [masterId, absorbedId] = await portrait.writes.submit([profileKey(profileId)], function* (draft, catalog) {
    const master = yield* existing(draft, profileId);
    const record = yield* ask("merge", { profileId: master.id, id: mergeId });
    const isUndoing = draft.identityChanges.some((change) => change.kind === "unmerge" && change.id === mergeId);
    if (!record || isUndoing) throw new NotFoundError("There is no such merge, or it has already been undone");
    const id = record.absorbed.itemId;
    const holder = yield* draft.findPerson(id);
    if (holder && holder !== master) throw new ConflictError(`The id "${id}" now belongs to another profile`);

    master.update({ ...unmergeProfile(master.profile, record, catalog.properties) }, draft.moment.now);
    // Nobody withdrew a consent: it goes back with its history.
    master.consentChanges.length = 0;
    draft.addPerson(parted(record.absorbed, master.profile), "fresh");
    draft.identityChanges.push({ kind: "unmerge", id: mergeId, masterId: master.id, absorbedId: id });
    return [master.id, id] as const;
  });
  // Their histories are apart only now that the first commit is done.
  await updateProfiles(portrait, [masterId, absorbedId], (profile) => profile, { quiet: true });
  return absorbedId;
}

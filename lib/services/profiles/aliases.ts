import { InputError, parseInput, within } from "@/lib/model/errors";
import { identifier } from "@/lib/model/item";
import type { Portrait } from "../portrait";
import { profileKey } from "../writes/task";

export function addAlias(portrait: Portrait, profileId: string, alias: string, clientId: string): Promise<void> {
  within(["alias"], () => parseInput(identifier, alias));
  return portrait.writes.submit([profileKey(profileId), profileKey(alias)], function* (draft) {
    const person = yield* draft.findPerson(profileId);
    if (!person) throw InputError.at(["profileId"], `There is no profile "${profileId}"`);
    if (alias === person.id) throw InputError.at(["alias"], "An alias cannot be the profile's own id");
    const holder = yield* draft.findPerson(alias);
    if (holder && holder !== person) throw InputError.at(["alias"], `"${alias}" already leads to another profile`);
    if (holder) return;
    person.touched = true;
    draft.identityChanges.push({ kind: "addAlias", alias, profileId: person.id, clientId });
  });
}

/** Does nothing unless the alias leads to this profile and was made by this client. */
export function removeAlias(portrait: Portrait, profileId: string, alias: string, clientId: string): Promise<void> {
  return portrait.writes.submit([profileKey(profileId), profileKey(alias)], function* (draft) {
    const person = yield* draft.findPerson(profileId);
    if (!person) return;
    person.touched = true;
    draft.identityChanges.push({ kind: "removeAlias", alias, profileId: person.id, clientId });
  });
}

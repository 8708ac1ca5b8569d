import { Cascade } from "@/lib/engine/cascade";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import type { Draft } from "@/lib/engine/draft";
import type { Person } from "@/lib/engine/person";
import type { Step } from "@/lib/engine/questions";
import type { Profile } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { profileKey } from "../writes/task";

/** Few enough to leave room for tracking in the batches that they share with it. */
const PEOPLE_AT_ONCE = 200;

export type PersonWork = (person: Person, draft: Draft, catalog: Catalog) => Step;

/** Lets the rules hear that a person was changed by something other than an event; segments and scores follow. */
export const announce: PersonWork = (person, draft, catalog) =>
  new Cascade(catalog, { draft, person, time: draft.moment.now }).announce();

/** The profile as the commit of its draft will leave it. */
export function committedProfile(changed: Person): Profile {
  const person = changed.absorbedInto ?? changed;
  const version = person.origin === "stored" ? (person.original.version ?? 0) : 0;
  return { ...person.profile, version: person.mustBeWritten ? version + 1 : version };
}

/** Does the work for each of these people that exists, through the write path, and says how many they were. */
export async function changePeople(portrait: Portrait, ids: string[], work: PersonWork): Promise<number> {
  const changeOne = (id: string) =>
    portrait.writes.submit([profileKey(id)], function* (draft, catalog) {
      const person = yield* draft.findPerson(id);
      if (person) yield* work(person, draft, catalog);
      return person !== undefined;
    });
  let found = 0;
  for (let start = 0; start < ids.length; start += PEOPLE_AT_ONCE) {
    found += (await Promise.all(ids.slice(start, start + PEOPLE_AT_ONCE).map(changeOne))).filter(Boolean).length;
  }
  return found;
}

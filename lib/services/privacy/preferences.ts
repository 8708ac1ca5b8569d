import { readProfile } from "@/lib/db/people/read";
import { without } from "@/lib/engine/catalog/profile-properties";
import { NotFoundError } from "@/lib/model/errors";
import { listOf } from "@/lib/model/json";
import { ANONYMOUS_BROWSING, type Profile } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { updateProfiles } from "../profiles/save";
import { detachHistory } from "./forget";

// What a person has asked not to be recorded.

export async function browsesAnonymously({ db }: Portrait, id: string): Promise<boolean> {
  return (await readProfile(db, id))?.systemProperties[ANONYMOUS_BROWSING] === true;
}

/** A wish that could not be recorded must not pass for granted. */
async function record(portrait: Portrait, id: string, change: (profile: Profile) => Profile): Promise<void> {
  const found = await updateProfiles(portrait, [id], change);
  if (found === 0) throw new NotFoundError("There is no such profile");
}

const MARKS = new Set(["goals", "pastEvents"]);

export async function startAnonymousBrowsing(portrait: Portrait, id: string, { includePast = false } = {}) {
  await record(portrait, id, (profile) => ({
    ...profile,
    systemProperties: { ...without(profile.systemProperties, MARKS), [ANONYMOUS_BROWSING]: true },
  }));
  if (includePast) await detachHistory(portrait, id);
}

export const stopAnonymousBrowsing = (portrait: Portrait, id: string) =>
  record(portrait, id, (profile) => ({
    ...profile,
    systemProperties: { ...profile.systemProperties, [ANONYMOUS_BROWSING]: false },
  }));

/** Undefined if never set. */
export async function filteredEventTypes({ db }: Portrait, id: string): Promise<string[] | undefined> {
  const types = (await readProfile(db, id))?.properties.filteredEventTypes;
  return types == null ? undefined : listOf(types).map(String);
}

export const filterEventTypes = (portrait: Portrait, id: string, types: string[]) =>
  record(portrait, id, (profile) => ({ ...profile, properties: { ...profile.properties, filteredEventTypes: types } }));

export async function removeProperty(portrait: Portrait, id: string, name: string): Promise<void> {
  await updateProfiles(portrait, [id], (profile) => ({
    ...profile,
    properties: without(profile.properties, new Set([name])),
  }));
}

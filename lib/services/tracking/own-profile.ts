import { readProfile } from "@/lib/db/people/read";
import { without } from "@/lib/engine/catalog/profile-properties";
import { InputError } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";
import type { Portrait } from "../portrait";

/** What a visitor may download of their own profile. */
export async function ownProperties(portrait: Portrait, profileId: string | undefined): Promise<Properties> {
  const profile = profileId === undefined ? undefined : await readProfile(portrait.db, profileId);
  if (!profile) throw InputError.at([], "The profile cookie is missing, or leads to no profile");
  return without(profile.properties, (await portrait.catalog.latest()).properties.concealed);
}

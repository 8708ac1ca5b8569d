import { z } from "zod";
import { parsePath } from "@/lib/conditions/path";
import { recordPropertyEdits } from "@/lib/db/browse/property-edits";
import { withConsent } from "@/lib/engine/consents";
import { changeProfile } from "@/lib/engine/writable";
import { applyStrategy } from "@/lib/engine/write";
import { InputError, messageOf, within } from "@/lib/model/errors";
import { identifier, nameOf } from "@/lib/model/item";
import { consent, type Profile } from "@/lib/model/profile";
import type { Actor } from "../accounts/permissions";
import type { Portrait } from "../portrait";
import { updateProfiles } from "../profiles/save";
import { checksumOf } from "./origins";

const MAX_PEOPLE = 5000;

export const peopleChange = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(["addToList", "removeFromList"]), listId: identifier }),
  /** A null value removes the property. */
  z.strictObject({
    kind: z.literal("setProperty"),
    path: z.string(),
    value: z.unknown().refine((value) => value !== undefined, "Expected a value, or null to remove it"),
  }),
  z.strictObject({ kind: z.literal("setConsent"), consent }),
]);
export type PeopleChange = z.output<typeof peopleChange>;

export const changeRequest = z.strictObject({ ids: z.array(identifier).max(MAX_PEOPLE), change: peopleChange });

export async function checkChange(portrait: Portrait, change: PeopleChange): Promise<void> {
  const catalog = await portrait.catalog.latest();
  if (change.kind === "addToList" && !catalog.get("userList", change.listId)) {
    throw InputError.at(["change", "listId"], `There is no list "${change.listId}"`);
  }
  if (change.kind !== "setProperty") return;
  within(["change", "path"], () => {
    const [root, name] = parsePath(change.path);
    if (root !== "properties" || typeof name !== "string")
      throw InputError.at([], "Expected a path such as properties.city");
    const type = catalog.properties.typeOf(name);
    if (type?.protected) throw InputError.at([], `${nameOf(type)} is protected, so it cannot be set by hand`);
  });
}

function withChange(profile: Profile, change: PeopleChange, now: number): Profile {
  switch (change.kind) {
    case "addToList":
    case "removeFromList": {
      const strategy = change.kind === "addToList" ? "addValue" : "removeValue";
      return changeProfile(profile, ["systemProperties", "lists"], (lists) =>
        applyStrategy(strategy, lists, change.listId),
      );
    }
    case "setProperty":
      try {
        return changeProfile(profile, parsePath(change.path), () => change.value ?? undefined);
      } catch (error) {
        throw InputError.at(["change", "path"], messageOf(error));
      }
    case "setConsent":
      return withConsent(profile, change.consent, now);
  }
}

/** Applies a change made by hand. Rules hear of it, and segments and scores follow. */
export async function changePeople(
  portrait: Portrait,
  { ids, change }: z.output<typeof changeRequest>,
  actor: Pick<Actor, "name">,
) {
  await checkChange(portrait, change);
  const now = portrait.clock.now();
  const changed = new Set<string>();
  await updateProfiles(portrait, ids, (profile) => {
    const next = withChange(profile, change, now);
    if (next !== profile) changed.add(profile.itemId);
    return next;
  });
  if (change.kind === "setProperty") {
    const edit = { path: change.path, checksum: checksumOf(change.value), author: actor.name, at: new Date(now) };
    await recordPropertyEdits(portrait.db, [...changed], edit);
  }
  return { changed: changed.size };
}

import { z } from "zod";
import { parsePath } from "@/lib/conditions/path";
import { profiles } from "@/lib/db/search/collections";
import { changeProfile, checkWritable } from "@/lib/engine/writable";
import { applyStrategy, STRATEGIES } from "@/lib/engine/write";
import { condition } from "@/lib/model/condition";
import { InputError, messageOf, within } from "@/lib/model/errors";
import { orDefault } from "@/lib/model/item";
import type { Profile } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { batchesOf, EVERYTHING } from "../search/search";
import { updateProfiles } from "./save";

export const batchUpdate = z.object({
  condition,
  propertyName: z.string().describe("A path such as properties.city"),
  propertyValue: z.unknown().optional(),
  strategy: orDefault(z.enum(STRATEGIES), () => "alwaysSet" as const),
});

/** Sets a value on every matching profile. Segments and scores follow; no rule runs. */
export async function updateMatching(portrait: Portrait, update: z.output<typeof batchUpdate>): Promise<void> {
  const path = within(["propertyName"], () => parsePath(update.propertyName));
  within(["propertyName"], () => checkWritable("profile", path));
  const matches = () => batchesOf(portrait, profiles, { ...EVERYTHING, condition: update.condition });

  function change(profile: Profile): Profile {
    try {
      return changeProfile(profile, path, (current) => applyStrategy(update.strategy, current, update.propertyValue));
    } catch (error) {
      throw InputError.at(["propertyName"], `On the profile "${profile.itemId}": ${messageOf(error)}`);
    }
  }
  // A rehearsal, so that a profile which cannot take the value does not leave the others half done.
  for await (const batch of matches()) batch.forEach(change);

  for await (const batch of matches()) {
    const ids = batch.flatMap((profile) => (change(profile) === profile ? [] : [profile.itemId]));
    await updateProfiles(portrait, ids, change, { quiet: true });
  }
}

import type { z } from "zod";
import { without } from "@/lib/engine/catalog/profile-properties";
import { parseInput } from "@/lib/model/errors";
import { timeStampField } from "@/lib/model/instant";
import { isObject } from "@/lib/model/json";
import { type Session, session } from "@/lib/model/session";
import type { Portrait } from "../portrait";
import { saveSession } from "./save";

export const sentSession = session.extend({ timeStamp: timeStampField.nullish() });

/** Its copy of the profile loses the personal identifiers, and names the owner if nothing else does. */
export async function saveSentSession(portrait: Portrait, sent: z.output<typeof sentSession>): Promise<Session> {
  const { personalIdentifiers } = (await portrait.catalog.latest()).properties;
  const { profile, profileId = profile?.itemId, timeStamp } = sent;
  const copy = isObject(profile?.properties)
    ? { ...profile, properties: without(profile.properties, personalIdentifiers) }
    : profile;
  const complete = { ...sent, profileId, profile: copy, timeStamp: timeStamp ?? portrait.clock.now() };
  return saveSession(portrait, parseInput(session, complete));
}

import { dequal } from "dequal";
import { z } from "zod";
import { readProfile, readSession } from "@/lib/db/people/read";
import { ConflictError, InputError, NotFoundError } from "@/lib/model/errors";
import { identifier } from "@/lib/model/item";
import type { Properties } from "@/lib/model/json";
import { type PersonaWithSessions, personaInput, personaSessionInput } from "@/lib/model/persona";
import { idFromName } from "../library/ids";
import type { Portrait } from "../portrait";
import { identifierNames, identifierValues, scrubber } from "../privacy/identifiers";
import { listPersonas, personaWithSessions, savePersona } from "./personas";
import { standingOf } from "./play";

export async function openPersona(portrait: Portrait, id: string): Promise<PersonaWithSessions> {
  const found = await personaWithSessions(portrait, id);
  if (!found) throw new NotFoundError(`There is no persona "${id}"`);
  return found;
}

/** Every persona, with the segments that today's definitions put it in. */
export async function listWithSegments(portrait: Portrait) {
  const personas = [];
  for (const { itemId, properties } of await listPersonas(portrait)) {
    const found = await personaWithSessions(portrait, itemId);
    if (found) personas.push({ itemId, properties, segments: (await standingOf(portrait, found)).segments });
  }
  return { personas };
}

export const newPersona = z.object({
  name: z.string().trim().min(1, "Enter a name").max(255),
  description: z.string().trim().max(2000).optional(),
  /** The profile to copy. */
  profileId: identifier.optional(),
});

/** What conditions read of these; the rest are merge keys and Portrait's notes about the real person. */
const COPIED_SYSTEM_PROPERTIES = ["lists", "goals", "campaigns", "scoreModifiers"];
/** These come close to naming someone, whatever their property types say. */
const TRACES = ["userAgent", "location", "latitude", "longitude", "remoteAddr", "remoteHost"];

async function copyOf(portrait: Portrait, profileId: string) {
  const { db } = portrait;
  const profile = await readProfile(db, profileId);
  if (!profile) throw InputError.at(["profileId"], `There is no profile "${profileId}"`);
  const catalog = await portrait.catalog.latest();
  const names = identifierNames(catalog);
  const scrub = scrubber([...names, ...TRACES, ...catalog.properties.concealed], identifierValues(profile, names));
  const latest = await db.prisma.session.findFirst({
    where: { profileId: profile.itemId },
    orderBy: { timeStamp: "desc" },
    select: { id: true },
  });
  const session = latest ? await readSession(db, latest.id) : undefined;
  const notes = Object.entries(profile.systemProperties).filter(([name]) => COPIED_SYSTEM_PROPERTIES.includes(name));
  return {
    properties: scrub(profile.properties),
    systemProperties: Object.fromEntries(notes),
    consents: profile.consents,
    session: { scope: session?.scope, properties: scrub(session?.properties ?? {}) },
  };
}

async function saveWithStanding(portrait: Portrait, who: PersonaWithSessions) {
  return savePersona(portrait, { ...who.persona, ...(await standingOf(portrait, who)) }, who.sessions.slice(0, 1));
}

/** A blank persona, or one like a profile and its latest session but without what identifies the person. */
export async function createPersona(portrait: Portrait, { name, description, profileId }: z.output<typeof newPersona>) {
  const copy = profileId ? await copyOf(portrait, profileId) : undefined;
  const { session = {}, ...person } = { ...copy };
  const taken = new Set((await listPersonas(portrait)).map(({ itemId }) => itemId));
  // Unomi's clients show a persona by these two properties.
  const properties: Properties = { ...copy?.properties, firstName: name, ...(description && { description }) };
  const persona = personaInput.parse({ ...person, itemId: idFromName(name, "persona", taken), properties });
  return saveWithStanding(portrait, await savePersona(portrait, persona, [personaSessionInput.parse(session)]));
}

/**
 * Saves a persona and its latest session over the version that was edited. A site's preview reads the stored segments
 * and scores, so they follow the edit unless they were set apart from what the definitions give.
 */
export async function updatePersona(portrait: Portrait, id: string, edited: PersonaWithSessions) {
  const { persona, sessions } = edited;
  if (persona.itemId !== id) throw InputError.at(["persona", "itemId"], `The id must be "${id}", as in the address`);
  const stored = await openPersona(portrait, id);
  if (stored.persona.version !== persona.version) throw new ConflictError("Someone has saved a newer version");
  const { segments, scores } = persona;
  const hasNone = segments.length + Object.keys(scores).length === 0;
  const follows = hasNone || dequal({ segments, scores }, await standingOf(portrait, stored));
  return follows ? saveWithStanding(portrait, edited) : savePersona(portrait, persona, sessions.slice(0, 1));
}

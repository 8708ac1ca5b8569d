import { v7 as uuid } from "uuid";
import { deletePersonaRow, readPersonaRows, readPersonaSessions, writePersona } from "@/lib/db/personas";
import { InputError } from "@/lib/model/errors";
import { formatInstant } from "@/lib/model/instant";
import type { PersonaInput, PersonaSessionInput, PersonaWithSessions } from "@/lib/model/persona";
import type { Persona } from "@/lib/model/profile";
import { type PersonaSession, personaSession } from "@/lib/model/session";
import type { Portrait } from "../portrait";

export const listPersonas = ({ db }: Portrait): Promise<Persona[]> => readPersonaRows(db);

export const getPersona = async ({ db }: Portrait, id: string): Promise<Persona | undefined> =>
  (await readPersonaRows(db, id))[0];

/** The latest session comes first. Each carries the persona as it is now. */
export async function personaWithSessions(portrait: Portrait, id: string): Promise<PersonaWithSessions | undefined> {
  const persona = await getPersona(portrait, id);
  if (!persona) return undefined;
  const sessions = await readPersonaSessions(portrait.db, id);
  return { persona, sessions: sessions.map((session) => ({ ...session, profileId: id, profile: persona })) };
}

/** Who a context request with `personaId` speaks for. */
export async function personaWithLatestSession(
  portrait: Portrait,
  id: string,
): Promise<{ persona: Persona; session?: PersonaSession } | undefined> {
  const found = await personaWithSessions(portrait, id);
  return found && { persona: found.persona, session: found.sessions[0] };
}

function completeSession({ profile: _copy, ...session }: Partial<PersonaSessionInput>, now: number): PersonaSession {
  return personaSession.parse({ ...session, itemId: session.itemId ?? uuid(), timeStamp: session.timeStamp ?? now });
}

/** Replaces the persona whole, and adds or replaces the sessions given. One without any session gets an empty one. */
export async function savePersona(
  portrait: Portrait,
  input: PersonaInput,
  sessions: PersonaSessionInput[] = [],
): Promise<PersonaWithSessions> {
  const now = portrait.clock.now();
  const repeated = sessions.findIndex(
    ({ itemId }, at) => itemId && sessions.findIndex((s) => s.itemId === itemId) < at,
  );
  if (repeated >= 0) throw InputError.at(["sessions", repeated, "itemId"], "An earlier session has this id");

  const persona = {
    ...input,
    itemId: input.itemId ?? `persona-${uuid()}`,
    systemProperties: { ...input.systemProperties, lastUpdated: formatInstant(now) },
  };
  await writePersona(portrait.db, persona, {
    sessions: sessions.map((session) => completeSession(session, now)),
    fallback: completeSession({}, now),
  });
  return (await personaWithSessions(portrait, persona.itemId)) ?? { persona, sessions: [] };
}

export const deletePersona = ({ db }: Portrait, id: string) => deletePersonaRow(db, id);

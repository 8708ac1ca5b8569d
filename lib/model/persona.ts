import { z } from "zod";
import { timeStampField } from "./instant";
import { identifier, orDefault } from "./item";
import { persona } from "./profile";
import { personaSession } from "./session";

const MAX_SESSIONS_IN_SAVE = 100;

/** Personas are usually made from a real profile and its sessions, which keep their own `itemType` in the copy. */
const copiedType = <const Type extends string>(type: Type, original: string) =>
  z
    .enum([type, original])
    .nullish()
    .transform(() => type);

export const personaInput = persona.extend({
  itemId: identifier.nullish(),
  itemType: copiedType("persona", "profile"),
});
export type PersonaInput = z.output<typeof personaInput>;

export const personaSessionInput = personaSession.extend({
  itemId: identifier.nullish(),
  itemType: copiedType("personaSession", "session"),
  timeStamp: timeStampField.nullish(),
});
export type PersonaSessionInput = z.output<typeof personaSessionInput>;

export const personaWithSessionsInput = z.object({
  persona: personaInput,
  sessions: orDefault(z.array(personaSessionInput).max(MAX_SESSIONS_IN_SAVE), () => []),
});

export const personaWithSessions = z.object({ persona, sessions: z.array(personaSession) });
export type PersonaWithSessions = z.output<typeof personaWithSessions>;

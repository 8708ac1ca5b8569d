import sql from "sql-template-tag";
import type { Persona } from "@/lib/model/profile";
import type { PersonaSession } from "@/lib/model/session";
import type { Connections, Queryable } from "./database";

/** All personas, or the one with this id. */
export async function readPersonaRows(db: Queryable, id?: string): Promise<Persona[]> {
  const rows = await db.query<{ body: Persona }>(
    sql`SELECT body FROM personas WHERE ${id === undefined} OR id = ${id ?? null} ORDER BY id`,
  );
  return rows.map(({ body }) => body);
}

/** The latest first. */
export async function readPersonaSessions(db: Queryable, personaId: string): Promise<PersonaSession[]> {
  const rows = await db.query<{ body: PersonaSession }>(sql`
    SELECT body FROM persona_sessions WHERE persona_id = ${personaId} ORDER BY body ->> 'timeStamp' DESC, id DESC`);
  return rows.map(({ body }) => body);
}

/** `fallback` is stored only if the persona would have no session otherwise. */
export function writePersona(
  db: Connections,
  persona: Persona,
  { sessions, fallback }: { sessions: PersonaSession[]; fallback: PersonaSession },
): Promise<void> {
  const id = persona.itemId;
  return db.transaction(async ({ query }) => {
    await query(sql`
      INSERT INTO personas (id, body) VALUES (${id}, ${JSON.stringify({ ...persona, version: 1 })})
      ON CONFLICT (id) DO UPDATE
      SET body = jsonb_set(excluded.body, '{version}', to_jsonb((personas.body -> 'version')::int + 1))`);
    await query(sql`
      INSERT INTO persona_sessions (persona_id, id, body)
      SELECT ${id}, body ->> 'itemId', body FROM jsonb_array_elements(${JSON.stringify(sessions)}) AS body
      ON CONFLICT (persona_id, id) DO UPDATE SET body = excluded.body`);
    await query(sql`
      INSERT INTO persona_sessions (persona_id, id, body) SELECT ${id}, ${fallback.itemId}, ${JSON.stringify(fallback)}
      WHERE NOT EXISTS (SELECT FROM persona_sessions WHERE persona_id = ${id})`);
  });
}

export async function deletePersonaRow(db: Queryable, id: string): Promise<void> {
  await db.query(sql`DELETE FROM personas WHERE id = ${id}`);
}

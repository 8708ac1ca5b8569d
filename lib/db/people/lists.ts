import sql from "sql-template-tag";
import type { Queryable } from "../database";

const CHUNK_SIZE = 5000;

/** Takes a list's id off every profile, a chunk at a time so that tracking is not held up. */
export async function emptyList(db: Queryable, listId: string): Promise<void> {
  const isMember = sql`jsonb_typeof(system_properties -> 'lists') = 'array' AND system_properties -> 'lists' ? ${listId}`;
  const members = (await db.query<{ id: string }>(sql`SELECT id FROM profiles WHERE ${isMember} ORDER BY id`)).map(
    ({ id }) => id,
  );
  for (let start = 0; start < members.length; start += CHUNK_SIZE) {
    await db.query(sql`
      UPDATE profiles SET version = version + 1, updated_at = now(),
        system_properties = jsonb_set(system_properties, '{lists}', (system_properties -> 'lists') - ${listId}::text)
      WHERE id = ANY (${members.slice(start, start + CHUNK_SIZE)}::text[]) AND ${isMember}`);
  }
}

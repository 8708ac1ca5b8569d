import sql, { raw } from "sql-template-tag";
import { eventRow, profileRow, sessionRow } from "@/lib/db/people/rows";

/** Stores items exactly as written, past the engine, for tests of the SQL that reads them. */
export async function storeItems(db, { profiles = [], sessions = [], events = [] }) {
  const insert = (table, rows) =>
    db.query(sql`INSERT INTO ${raw(table)}
      SELECT * FROM jsonb_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(rows)})`);
  const at = "2020-01-01T00:00:00Z";
  await insert(
    "profiles",
    profiles.map((profile) => ({ ...profileRow(profile), version: 1, created_at: at, updated_at: at })),
  );
  await insert(
    "memberships",
    profiles.flatMap(({ itemId, segments }) =>
      segments.map((id) => ({ profile_id: itemId, segment_id: id, since: at })),
    ),
  );
  await insert(
    "scores",
    profiles.flatMap(({ itemId, scores }) =>
      Object.entries(scores).map(([id, value]) => ({ profile_id: itemId, plan_id: id, value })),
    ),
  );
  await insert("sessions", sessions.map(sessionRow));
  await insert("events", events.map(eventRow));
  await db.query(sql`ANALYZE profiles, sessions, events`);
}

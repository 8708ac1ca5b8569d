import type pg from "pg";
import { EVENT_COLUMNS, ON_KNOWN_PROFILE, ON_KNOWN_SESSION, rowsOf, type Tracking } from "./visit";

/** One transaction of prepared statements for each request. */
export const transactionEach = (pool: pg.Pool) => async (tracking: Tracking) => {
  const { profileId, sessionId } = tracking;
  const client = await pool.connect();
  const run = async (name: string, text: string, ...values: unknown[]) =>
    (await client.query({ name, text, values })).rows[0];
  try {
    await client.query("BEGIN");
    const { profile, session, events } = rowsOf(
      tracking,
      await run("profile", "SELECT * FROM profiles WHERE id = $1 FOR UPDATE", profileId),
      await run("session", "SELECT * FROM sessions WHERE profile_id = $1 AND id = $2", profileId, sessionId),
    );
    await run(
      "put profile",
      `INSERT INTO profiles (id, properties) VALUES ($1, $2) ${ON_KNOWN_PROFILE}`,
      ...Object.values(profile),
    );
    await run(
      "put session",
      `INSERT INTO sessions (profile_id, id, time_stamp, size, properties) VALUES ($1, $2, $3, $4, $5) ${ON_KNOWN_SESSION}`,
      ...Object.values(session),
    );
    await run(
      "put events",
      `INSERT INTO events (${EVENT_COLUMNS}) SELECT ${EVENT_COLUMNS} FROM jsonb_populate_recordset(NULL::events, $1)`,
      JSON.stringify(events),
    );
    await client.query("COMMIT");
  } finally {
    client.release();
  }
};

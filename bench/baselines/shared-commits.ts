import type pg from "pg";
import { EVENT_COLUMNS, ON_KNOWN_PROFILE, ON_KNOWN_SESSION, rowsOf, type Tracking } from "./visit";

const LANES = 2;

const LOAD = `SELECT
    (SELECT to_jsonb(p) FROM profiles p WHERE id = person) AS profile,
    (SELECT to_jsonb(s) FROM sessions s WHERE profile_id = person AND id = visit) AS session
  FROM unnest($1::text[], $2::text[]) WITH ORDINALITY asked (person, visit, n) ORDER BY n`;

const STORE = `WITH p AS (
    INSERT INTO profiles (id, properties) SELECT DISTINCT ON (id) id, properties
    FROM jsonb_populate_recordset(NULL::profiles, $1) ORDER BY id ${ON_KNOWN_PROFILE}
  ), s AS (
    INSERT INTO sessions (profile_id, id, time_stamp, size, properties)
    SELECT DISTINCT ON (id) profile_id, id, time_stamp, size, properties
    FROM jsonb_populate_recordset(NULL::sessions, $2) ORDER BY id ${ON_KNOWN_SESSION}
  )
  INSERT INTO events (${EVENT_COLUMNS}) SELECT ${EVENT_COLUMNS} FROM jsonb_populate_recordset(NULL::events, $3)`;

/** Requests that arrive during a commit share the next: one prepared statement loads for all, and one stores. */
export function sharedCommits(pool: pg.Pool) {
  const waiting: { tracking: Tracking; done(): void }[] = [];
  let running = 0;

  async function commit(batch: Tracking[]): Promise<void> {
    const asked = [batch.map(({ profileId }) => profileId), batch.map(({ sessionId }) => sessionId)];
    const { rows: loaded } = await pool.query({ name: "load", text: LOAD, values: asked });
    const rows = batch.map((tracking, index) => rowsOf(tracking, loaded[index].profile, loaded[index].session));
    const tables = [rows.map((row) => row.profile), rows.map((row) => row.session), rows.flatMap((row) => row.events)];
    await pool.query({ name: "store", text: STORE, values: tables.map((table) => JSON.stringify(table)) });
  }

  async function startLane(): Promise<void> {
    if (running === LANES || waiting.length === 0) return;
    running++;
    const batch = waiting.splice(0);
    await commit(batch.map(({ tracking }) => tracking));
    for (const { done } of batch) done();
    running--;
    setImmediate(startLane);
  }

  return (tracking: Tracking) =>
    new Promise<void>((done) => {
      if (waiting.push({ tracking, done }) === 1) setImmediate(startLane);
    });
}

import sql, { raw } from "sql-template-tag";
import { ALWAYS } from "@/lib/conditions/tree";
import type { Event } from "@/lib/model/event";
import type { Session } from "@/lib/model/session";
import type { Queryable } from "../database";
import { eventRow, sessionRow } from "../people/rows";
import { type Collection, eventsOf, select, sessionsOf } from "../search/collections";
import { sortKeys } from "../search/order";
import { readBatches } from "../search/page";

const BATCH_SIZE = 1000;

function inBatches<Item>(db: Queryable, collection: Collection<Item>) {
  const selection = select(collection, { node: ALWAYS, moment: { now: 0, timeZone: "UTC" } });
  return readBatches(db, selection, { keys: sortKeys(selection, []), size: BATCH_SIZE, start: 0 });
}

/** By delete and insert, because a sharded table cannot update its profile id. */
async function replaceRows(db: Queryable, table: "sessions" | "events", profileId: string, rows: { id: string }[]) {
  const fresh = sql`jsonb_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(rows)})`;
  await db.query(sql`
    DELETE FROM ${raw(table)} WHERE profile_id = ${profileId} AND (time_stamp, id) IN (SELECT time_stamp, id FROM ${fresh})`);
  await db.query(sql`INSERT INTO ${raw(table)} SELECT * FROM ${fresh} ON CONFLICT DO NOTHING`);
}

export interface Rewriting {
  session(session: Session): Session;
  event(event: Event): Event;
}

/** Replaces each of a person's sessions and events, which may thereby become anonymous. Ids and times must stay. */
export async function rewriteHistory(transaction: Queryable, profileId: string, rewriting: Rewriting): Promise<void> {
  for await (const sessions of inBatches(transaction, sessionsOf(profileId))) {
    const rows = sessions.map((session) => sessionRow(rewriting.session(session)));
    await replaceRows(transaction, "sessions", profileId, rows);
    await transaction.query(sql`
      UPDATE session_owners SET profile_id = owner
      FROM unnest(${rows.map((row) => row.id)}::text[], ${rows.map((row) => row.profile_id)}::text[]) AS moved(id, owner)
      WHERE session_id = moved.id AND profile_id <> owner`);
  }
  for await (const events of inBatches(transaction, eventsOf(profileId))) {
    const rows = events.map((event) => eventRow(rewriting.event(event)));
    await replaceRows(transaction, "events", profileId, rows);
  }
}

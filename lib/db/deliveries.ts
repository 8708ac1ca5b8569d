import sql from "sql-template-tag";
import type { Message } from "@/lib/model/delivery";
import type { Queryable } from "./database";

export interface DeliveryKey {
  profileId: string;
  id: string;
}

/** A webhook's scheme, host and port, or "mail". */
const DESTINATION = sql`coalesce(substring(message ->> 'url' FROM '^[^/]*//[^/?#]*'), channel)`;

/** The destinations that have something due, the one that has waited longest first. */
export async function dueDestinations(db: Queryable, now: Date, except: string[], limit: number): Promise<string[]> {
  const rows = await db.query<{ destination: string }>(sql`
    SELECT ${DESTINATION} AS destination FROM deliveries
    WHERE next_attempt_at <= ${now} AND ${DESTINATION} <> ALL (${except})
    GROUP BY 1 ORDER BY min(next_attempt_at) LIMIT ${limit}`);
  return rows.map(({ destination }) => destination);
}

export const dueDeliveries = (db: Queryable, now: Date, destination: string, limit: number) =>
  db.query<DeliveryKey>(sql`
    SELECT profile_id AS "profileId", id FROM deliveries
    WHERE next_attempt_at <= ${now} AND ${DESTINATION} = ${destination}
    ORDER BY next_attempt_at LIMIT ${limit}`);

/** Takes a delivery that is still due. Should the process die while sending, it is due again at `until`. */
export async function claimDelivery(db: Queryable, { profileId, id }: DeliveryKey, now: Date, until: Date) {
  const [claimed] = await db.query<{ message: Message; tries: number }>(sql`
    UPDATE deliveries SET next_attempt_at = ${until}
    WHERE profile_id = ${profileId} AND id = ${id} AND next_attempt_at <= ${now}
    RETURNING message, jsonb_array_length(attempts) AS tries`);
  return claimed;
}

const ATTEMPTS_KEPT = 20;

export async function recordAttempt(
  db: Queryable,
  { profileId, id }: DeliveryKey,
  { attempt, status, nextAttemptAt }: { attempt: object; status: string; nextAttemptAt: Date | null },
): Promise<void> {
  const earlier = sql`CASE WHEN jsonb_array_length(attempts) < ${ATTEMPTS_KEPT} THEN attempts ELSE attempts - 0 END`;
  const update = sql`
    UPDATE deliveries
    SET attempts = ${earlier} || ${JSON.stringify([attempt])}::jsonb, status = ${status}, next_attempt_at = ${nextAttemptAt}
    WHERE id = ${id}`;
  const updated = await db.query(sql`${update} AND profile_id = ${profileId} RETURNING 1`);
  // A merge may have moved it to another profile meanwhile.
  if (updated.length === 0) await db.query(update);
}

/** Removes finished deliveries that are older than `before` or not among the newest `keep`. */
export async function pruneDeliveries(db: Queryable, before: Date, keep: number): Promise<void> {
  await db.query(sql`DELETE FROM deliveries WHERE next_attempt_at IS NULL AND created_at < ${before}`);
  const [last] = await db.query<{ createdAt: Date; id: string }>(sql`
    SELECT created_at AS "createdAt", id FROM deliveries WHERE next_attempt_at IS NULL
    ORDER BY created_at DESC, id DESC OFFSET ${keep} LIMIT 1`);
  if (!last) return;
  await db.query(sql`
    DELETE FROM deliveries WHERE next_attempt_at IS NULL AND (created_at, id) <= (${last.createdAt}, ${last.id})`);
}

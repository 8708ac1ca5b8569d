import sql from "sql-template-tag";
import { DAY } from "@/lib/model/instant";
import type { Queryable } from "./database";
import { tableBytesSql } from "./distribute";

const KEPT_MS = 30 * DAY;

export interface Total<Value> {
  value: Value;
  epoch: number;
  countedAt: number;
  tookMs: number;
}

/** The last count under a key, with the store's epoch and the bytes that its profiles and events take now. */
export async function readTotal<Value>(db: Queryable, key: string) {
  const bytes = sql`${await tableBytesSql(db, "profiles")} + ${await tableBytesSql(db, "events")}`;
  const [row] = await db.query<{ epoch: number; bytes: number; last: Total<Value> | null }>(sql`
    SELECT epoch, ${bytes} AS bytes,
      (SELECT jsonb_build_object('value', value, 'epoch', t.epoch, 'tookMs', took_ms,
        'countedAt', round(date_part('epoch', counted_at) * 1000)) FROM totals t WHERE key = ${key}) AS last
    FROM workspace`);
  return row ?? { epoch: 0, bytes: 0, last: null };
}

export async function writeTotal(db: Queryable, key: string, { value, epoch, countedAt, tookMs }: Total<unknown>) {
  await db.query(sql`DELETE FROM totals WHERE counted_at < ${new Date(countedAt - KEPT_MS)}`);
  await db.query(sql`
    INSERT INTO totals VALUES (${key}, ${JSON.stringify(value)}::jsonb, ${epoch}, ${new Date(countedAt)}, ${tookMs})
    ON CONFLICT (key) DO UPDATE SET value = excluded.value, epoch = excluded.epoch, counted_at = excluded.counted_at,
      took_ms = excluded.took_ms`);
}

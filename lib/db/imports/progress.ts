import sql from "sql-template-tag";
import type { ImportCounts } from "@/lib/model/import";
import type { Queryable } from "../database";

/**
 * Moves an import on from row `from`, in the transaction that stores those rows. False when it was cancelled, or
 * another process got there first; the transaction must then store nothing.
 */
export async function claimRows(transaction: Queryable, id: string, from: number, count: number): Promise<boolean> {
  const rows = await transaction.query(sql`
    UPDATE imports SET rows_done = rows_done + ${count}
    WHERE id = ${id} AND status = 'running' AND rows_done = ${from} RETURNING 1`);
  return rows.length > 0;
}

export async function addCounts(transaction: Queryable, id: string, counts: ImportCounts): Promise<void> {
  await transaction.query(sql`
    UPDATE imports SET counts = (
      SELECT jsonb_object_agg(key, value::int + coalesce((counts -> key)::int, 0))
      FROM jsonb_each(${JSON.stringify(counts)}::jsonb))
    WHERE id = ${id}`);
}

import sql from "sql-template-tag";
import type { Queryable } from "../database";

export interface Rejection {
  position: number;
  line: number;
  message: string;
  cells: string[];
}

export async function insertRejections(db: Queryable, importId: string, rejections: Rejection[]): Promise<void> {
  if (rejections.length === 0) return;
  await db.query(sql`
    INSERT INTO import_rejections (import_id, position, line, message, cells)
    SELECT ${importId}, r.* FROM jsonb_to_recordset(${JSON.stringify(rejections)}::jsonb)
      AS r(position int, line int, message text, cells jsonb)`);
}

export function readRejections(db: Queryable, importId: string, limit: number, after = -1): Promise<Rejection[]> {
  return db.query(sql`
    SELECT position, line, message, cells FROM import_rejections
    WHERE import_id = ${importId} AND position > ${after} ORDER BY position LIMIT ${limit}`);
}

/** Deletes the rows with a cell that equals one of `whole` or contains one of `parts`, in any letter case. */
export async function deleteRejectionsWith(db: Queryable, whole: string[], parts: string[]): Promise<void> {
  await db.query(sql`
    DELETE FROM import_rejections WHERE EXISTS (
      SELECT FROM jsonb_array_elements_text(cells) AS cell
      WHERE EXISTS (SELECT FROM unnest(${whole}::text[]) AS text WHERE lower(cell) = lower(text))
         OR EXISTS (SELECT FROM unnest(${parts}::text[]) AS text WHERE strpos(lower(cell), lower(text)) > 0))`);
}

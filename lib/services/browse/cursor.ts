import { z } from "zod";
import { timeStampField } from "@/lib/model/instant";
import { parseJson } from "@/lib/model/json";

/** Where a page ends, as a text that callers hand back unread. */
const encodeCursor = (position: unknown) => Buffer.from(JSON.stringify(position)).toString("base64url");

export const cursorField = <Position extends z.ZodType>(position: Position) =>
  z
    .string()
    .transform((text, context): z.output<Position> => {
      try {
        return position.parse(parseJson(Buffer.from(text, "base64url").toString()));
      } catch {
        context.addIssue("Expected the `next` of an earlier page");
        return z.NEVER;
      }
    })
    .optional();

/** Cuts rows, read with a limit one larger than `size`, into a page and the cursor of the next. */
export function pageOf<Row>(rows: Row[], size: number, positionOf: (row: Row) => unknown) {
  const last = rows.length > size ? rows[size - 1] : undefined;
  return { rows: rows.slice(0, size), next: last && encodeCursor(positionOf(last)) };
}

/** For events and sessions, which are listed by time. */
export const timeCursorField = cursorField(z.object({ at: timeStampField, id: z.string() }));
export const timePosition = (item: { timeStamp: string; itemId: string }) => ({ at: item.timeStamp, id: item.itemId });

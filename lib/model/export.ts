import { z } from "zod";
import { condition } from "./condition";
import { MAX_IMPORT_COLUMNS } from "./import";
import { identifier } from "./item";

/** Which people or events to export. All that is given must hold; with nothing, everything is exported. */
export const exportSelection = z.object({
  condition: condition.nullish(),
  /** These three choose people; for events, the people whose events they are. */
  segment: identifier.optional(),
  list: identifier.optional(),
  ids: z.array(identifier).max(10_000).optional(),
  /** The start of a name, email or id. */
  search: z.string().max(200).optional(),
  limit: z.int().min(0).optional(),
});
export type ExportSelection = z.output<typeof exportSelection>;

export const exportRequest = exportSelection.extend({
  format: z.enum(["csv", "jsonl"]).default("csv"),
  /** Paths such as `properties.email`, or bare property names. Left out, everything is written. */
  columns: z.array(z.string().min(1).max(500)).max(MAX_IMPORT_COLUMNS).optional(),
});
export type ExportRequest = z.output<typeof exportRequest>;

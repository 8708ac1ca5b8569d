import type { AuditNote } from "@/lib/model/audit";
import type { ExportRequest } from "@/lib/model/export";
import { nameOf } from "@/lib/model/item";
import type { Portrait } from "../portrait";

/** How much an export took. A condition, a search or an id may name a person, so only their presence is told. */
export async function exportNote(portrait: Portrait, request: ExportRequest): Promise<Pick<AuditNote, "detail">> {
  const { segment, list, ids, condition, search, limit, columns, format } = request;
  const catalog = await portrait.catalog.latest();
  const named = (kind: "segment" | "userList", id: string) => nameOf(catalog.get(kind, id) ?? { metadata: { id } });
  const narrowing = [
    segment && `Segment “${named("segment", segment)}”`,
    list && `List “${named("userList", list)}”`,
    ids && `${ids.length} chosen`,
    (condition || search) && "Filtered",
    limit !== undefined && `At most ${limit}`,
  ].filter(Boolean);
  const parts = [narrowing.join(", ") || "All", columns ? `${columns.length} columns` : "every column", format];
  return { detail: parts.join(", ") };
}

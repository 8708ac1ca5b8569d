import type { DefinitionKind } from "./definitions";

export const AUDIT_CATEGORIES = ["change", "export", "erasure", "access"] as const;
export type AuditCategory = (typeof AUDIT_CATEGORIES)[number];

/** Something that was done. No field may hold a person's id or data: an entry outlives the people it concerns. */
export interface AuditNote {
  category: AuditCategory;
  /** Follows the actor's name, and is followed by the subject's: "Deleted the segment". */
  action: string;
  subject?: { kind: DefinitionKind | "import" | "member" | "key"; id?: string; name?: string };
  detail?: string;
}

export interface AuditEntry extends AuditNote {
  actor: string;
}

import type { Place } from "@/lib/conditions/condition-type";
import type { DefinitionKind, DefinitionRef } from "@/lib/model/definitions";

interface KindInfo {
  /** In the middle of a sentence. */
  one: string;
  many: string;
  /** The list's page. A definition's own page is below it, and `new` makes one. */
  href?: string;
  /** Where its conditions stand. */
  place?: Place;
}

export const KINDS: Record<DefinitionKind, KindInfo> = {
  segment: { one: "segment", many: "segments", href: "/segments", place: "segment" },
  scoring: { one: "scoring plan", many: "scoring plans", href: "/scoring", place: "segment" },
  rule: { one: "rule", many: "rules", href: "/rules", place: "rule" },
  goal: { one: "goal", many: "goals", href: "/goals", place: "rule" },
  campaign: { one: "campaign", many: "campaigns", href: "/campaigns", place: "rule" },
  campaignevent: { one: "campaign note", many: "campaign notes" },
  userList: { one: "list", many: "lists", href: "/lists" },
  scope: { one: "scope", many: "scopes", href: "/scopes" },
  propertyType: { one: "property", many: "properties", href: "/properties" },
  conditionType: { one: "condition type", many: "condition types", place: "rule" },
  jsonSchema: { one: "JSON schema", many: "JSON schemas" },
  patch: { one: "patch", many: "patches" },
};

/** Undefined for a kind that has no pages. */
export function definitionHref({ kind, id }: DefinitionRef): string | undefined {
  const { href } = KINDS[kind];
  return href && `${href}/${encodeURIComponent(id)}`;
}

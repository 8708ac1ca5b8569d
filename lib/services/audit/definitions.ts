import type { Catalog } from "@/lib/engine/catalog/catalog";
import type { AuditNote } from "@/lib/model/audit";
import type { Definition } from "@/lib/model/definitions";
import { nameOf } from "@/lib/model/item";

const NOUNS: Partial<Record<Definition["itemType"], string>> = {
  scoring: "scoring plan",
  campaignevent: "campaign note",
  userList: "list",
  propertyType: "property",
  conditionType: "condition type",
  jsonSchema: "JSON schema",
};

const noteOn = (definition: Definition, verb: string): AuditNote => ({
  category: "change",
  action: `${verb} the ${NOUNS[definition.itemType] ?? definition.itemType}`,
  subject: { kind: definition.itemType, id: definition.itemId, name: nameOf(definition) },
});

function verbFor({ itemType, itemId, metadata }: Definition, before: Catalog): string {
  const was = before.get(itemType, itemId);
  if (!was) return "Created";
  if (was.metadata.enabled === metadata.enabled) return "Changed";
  return metadata.enabled ? "Switched on" : "Switched off";
}

/** What a change of definitions puts in the audit log. The version leads to what changed, in the history. */
export const definitionNotes = (before: Catalog, saved: Definition[], deleted: Definition[]): AuditNote[] => [
  ...saved.map((each) => ({ ...noteOn(each, verbFor(each, before)), detail: `Version ${each.version}` })),
  ...deleted.map((each) => noteOn(each, "Deleted")),
];

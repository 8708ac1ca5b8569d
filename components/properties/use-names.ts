import { useVocabulary } from "@/components/conditions/use-vocabulary";
import {
  definitionName,
  findEventType,
  humanize,
  type Item,
  nameOfEventType,
  propertyName,
} from "@/lib/conditions/vocabulary";
import type { DefinitionKind } from "@/lib/model/definitions";

/** What things are called. Until the workspace's own names have loaded, they are made from the identifiers. */
export function useNames() {
  const vocabulary = useVocabulary();
  return {
    definition: (kind: DefinitionKind, id: string) => definitionName(vocabulary, kind, id),
    property: (path: string, item: Item = "profile") => propertyName(vocabulary, item, path),
    eventType: (id: string) => findEventType(vocabulary, id)?.name ?? nameOfEventType(id),
    consent: humanize,
  };
}

export type Names = ReturnType<typeof useNames>;

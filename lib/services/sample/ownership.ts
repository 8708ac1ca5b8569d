import type { Catalog } from "@/lib/engine/catalog/catalog";
import { dependentsOf } from "@/lib/engine/catalog/dependents";
import type { Definition, DefinitionRef } from "@/lib/model/definitions";
import { ConflictError } from "@/lib/model/errors";
import { nameOf } from "@/lib/model/item";
import { SAMPLE_TAG } from "./definitions";

// Which definitions are the sample's, and which the user's own.

export const refOf = ({ itemType, itemId }: Definition): DefinitionRef => ({ kind: itemType, id: itemId });

export const isAmong = (refs: DefinitionRef[], { itemType, itemId }: Definition) =>
  refs.some(({ kind, id }) => kind === itemType && id === itemId);

/** Those that the sample may call its own. A property that the user has already declared serves as it is. */
export function claim(definitions: Definition[], catalog: Catalog): DefinitionRef[] {
  return definitions.map(refOf).filter(({ kind, id }) => {
    const stored = catalog.get(kind, id);
    if (!stored || stored.metadata.systemTags.includes(SAMPLE_TAG)) return true;
    if (kind === "propertyType") return false;
    throw new ConflictError(`The sample shop needs the id ${id}, which your own "${nameOf(stored)}" has`);
  });
}

/** The sample's definitions, less those that the user's own rely on, however indirectly. */
export function removable(refs: DefinitionRef[], catalog: Catalog): Definition[] {
  const { stored } = catalog.source;
  const storedRefs = stored.map(refOf);
  const isNeeded = (ref: DefinitionRef) =>
    dependentsOf(catalog, ref).some((dependent) => isAmong(storedRefs, dependent) && !isAmong(refs, dependent));
  const free = refs.filter((ref) => !isNeeded(ref));
  return free.length < refs.length ? removable(free, catalog) : stored.filter((each) => isAmong(refs, each));
}

/** The rules among the definitions, and those made from the goals and campaigns among them. */
export function ruleIdsOf(catalog: Catalog, refs: DefinitionRef[]): string[] {
  const ids = refs.map(({ id }) => id);
  return catalog
    .list("rule")
    .filter(({ metadata, linkedItems, itemId }) =>
      metadata.systemTags.includes("generated")
        ? linkedItems?.some((id) => ids.includes(id))
        : refs.some(({ kind, id }) => kind === "rule" && id === itemId),
    )
    .map(({ itemId }) => itemId);
}

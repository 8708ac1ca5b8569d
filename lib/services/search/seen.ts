import { countEventTypes, propertiesInUse } from "@/lib/db/search/seen";
import { COMMON_EVENT_TYPES, INTERNAL_EVENT_TYPES, RESTRICTED_EVENT_TYPES } from "@/lib/model/event";
import type { PropertyType } from "@/lib/model/property-type";
import type { Portrait } from "../portrait";
import { collectionOf } from "./item-types";
import { selectItems } from "./selection";

export const seenEventTypes = ({ db }: Portrait, signal?: AbortSignal) => countEventTypes(db.bounded({ signal }));

/** Built in or seen. */
export async function knownEventTypes(portrait: Portrait, signal?: AbortSignal): Promise<string[]> {
  const seen = (await seenEventTypes(portrait, signal)).map(({ name }) => name);
  return [...new Set([...COMMON_EVENT_TYPES, ...RESTRICTED_EVENT_TYPES, ...INTERNAL_EVENT_TYPES, ...seen])].sort();
}

/** Those of the types that some stored item has a value for. */
export async function typesInUse(portrait: Portrait, itemType: string, types: PropertyType[], signal?: AbortSignal) {
  const selection = await selectItems(portrait, await collectionOf(portrait, itemType));
  const ids = types.map(({ itemId }) => itemId);
  const used = await propertiesInUse(portrait.db.bounded({ signal }), selection, ids);
  return types.filter(({ itemId }) => used.includes(itemId));
}

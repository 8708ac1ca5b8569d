import type { Catalog } from "@/lib/engine/catalog/catalog";
import { parseDefinition } from "@/lib/model/definitions";
import { within } from "@/lib/model/errors";
import { isObject, mergeDeep, own } from "@/lib/model/json";
import type { PropertyType } from "@/lib/model/property-type";
import { saveDefinitions } from "./definitions/save";
import type { Portrait } from "./portrait";
import { listDefinitions } from "./search/definitions";

const rankOf = ({ rank }: PropertyType) => Number(rank) || Number.MAX_SAFE_INTEGER;

/** By rank. */
export const listPropertyTypes = async (portrait: Portrait) =>
  (await listDefinitions(portrait, "propertyType")).sort((a, b) => rankOf(a) - rankOf(b));

/** Unlike other definitions, a property type keeps the fields that a save leaves out. */
function overStored(catalog: Catalog, sent: unknown): PropertyType {
  const stored = catalog.get("propertyType", String(own(own(sent, "metadata"), "id") ?? own(sent, "itemId")));
  return parseDefinition("propertyType", stored && isObject(sent) ? mergeDeep(stored, sent) : sent);
}

export async function mergePropertyType(portrait: Portrait, sent: unknown, author: string): Promise<void> {
  await saveDefinitions(portrait, [overStored(await portrait.catalog.latest(), sent)], { author });
}

/** All of them, or none. */
export async function mergePropertyTypes(portrait: Portrait, sent: unknown[], author: string): Promise<void> {
  const catalog = await portrait.catalog.latest();
  const types = sent.map((each, index) => within([index], () => overStored(catalog, each)));
  await saveDefinitions(portrait, types, { author });
}

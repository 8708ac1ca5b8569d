import { compareText } from "@/lib/conditions/values";
import { listed } from "@/lib/db/search/collections";
import type { DefinitionKind } from "@/lib/model/definitions";
import type { Query } from "@/lib/model/query";
import type { Portrait } from "../portrait";
import { search } from "./search";

/** By id, built-in and generated ones included. */
export async function listDefinitions<Kind extends DefinitionKind>(portrait: Portrait, kind: Kind) {
  return (await portrait.catalog.latest()).list(kind).toSorted((a, b) => compareText(a.itemId, b.itemId));
}

export async function readDefinition<Kind extends DefinitionKind>(portrait: Portrait, kind: Kind, id: string) {
  return (await portrait.catalog.latest()).get(kind, id);
}

export async function searchDefinitions<Kind extends DefinitionKind>(portrait: Portrait, kind: Kind, query: Query) {
  return search(portrait, listed(await listDefinitions(portrait, kind)), query);
}

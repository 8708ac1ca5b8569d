import { aliases, type Collection, events, listed, profiles, sessions } from "@/lib/db/search/collections";
import { isDefinitionKind } from "@/lib/model/definitions";
import { InputError } from "@/lib/model/errors";
import { listPersonas } from "../personas/personas";
import type { Portrait } from "../portrait";
import { listDefinitions } from "./definitions";

const TABLES = new Map<string, Collection<unknown>>([
  ["profile", profiles],
  ["session", sessions],
  ["event", events],
  ["profileAlias", aliases],
]);

/** All the items with this `itemType`. */
export async function collectionOf(portrait: Portrait, itemType: string): Promise<Collection<unknown>> {
  if (itemType === "persona") return listed(await listPersonas(portrait));
  if (isDefinitionKind(itemType)) return listed(await listDefinitions(portrait, itemType));
  const table = TABLES.get(itemType);
  if (table) return table;
  throw InputError.at(["itemType"], `Expected ${[...TABLES.keys()].join(", ")}, persona or a kind of definition`);
}

import { selectRecentScopes } from "@/lib/db/browse/events";
import { nameOf, SYSTEM_SCOPE } from "@/lib/model/item";
import type { Portrait } from "../portrait";

/** The declared scopes, and those that only definitions or recent events name. */
export async function listScopes({ catalog, db }: Portrait) {
  const [latest, recent] = await Promise.all([catalog.latest(), selectRecentScopes(db)]);
  const scopesOfDefinitions = latest.source.stored.flatMap(
    ({ itemType, metadata }) => (itemType !== "scope" && metadata.scope) || [],
  );
  const ids = new Set([
    ...latest.list("scope").map(({ itemId }) => itemId),
    ...recent.map(({ id }) => id),
    ...scopesOfDefinitions,
  ]);
  ids.delete(SYSTEM_SCOPE);
  const scopes = [...ids].map((id) => {
    const declared = latest.get("scope", id);
    return {
      id,
      name: declared ? nameOf(declared) : id,
      description: declared?.metadata.description,
      isDeclared: declared !== undefined,
      definitions: scopesOfDefinitions.filter((scope) => scope === id).length,
      lastEventAt: recent.find((scope) => scope.id === id)?.lastEventAt,
    };
  });
  return scopes.sort((a, b) => a.name.localeCompare(b.name, "en"));
}

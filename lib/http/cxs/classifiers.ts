import { z } from "zod";
import { dependentsOf } from "@/lib/engine/catalog/dependents";
import { metadata } from "@/lib/model/item";
import { deleteDefinition } from "@/lib/services/definitions/delete";
import type { Portrait } from "@/lib/services/portrait";
import { definitionRoutes, metadataOf } from "./definitions";
import { flag, get, READ, remove, WRITE } from "./operation";

const dependents = z.object({ segments: z.array(metadata), scorings: z.array(metadata) });

/** What segments and scoring plans share: each may be built on the others. */
export function classifierRoutes(path: "/segments" | "/scoring", kind: "segment" | "scoring", noun: string) {
  const shared = definitionRoutes(path, kind, noun);

  async function impacted(portrait: Portrait, id: string) {
    const found = dependentsOf(await portrait.catalog.latest(), { kind, id });
    const ofKind = (wanted: string) => found.filter(({ itemType }) => itemType === wanted).map(metadataOf);
    return { segments: ofKind("segment"), scorings: ofKind("scoring") };
  }

  return [
    shared.listPage,
    shared.save,
    shared.read,
    remove(
      `${path}/:id`,
      {
        ...WRITE,
        summary: `Delete a ${noun}`,
        description: "It is cut out of the segments and plans that refer to it, which are returned.",
        query: z.object({ validate: flag("Deletes nothing if anything refers to it") }),
        returns: dependents,
      },
      async ({ portrait, params, query, actor }) => {
        const found = await impacted(portrait, params.id);
        const isHeldBack = query.validate && found.segments.length + found.scorings.length > 0;
        if (!isHeldBack) await deleteDefinition(portrait, kind, params.id, { author: actor.name });
        return found;
      },
    ),
    shared.query,
    get(
      `${path}/:id/impacted`,
      { ...READ, summary: `List the segments and plans that refer to a ${noun}`, returns: dependents },
      ({ portrait, params }) => impacted(portrait, params.id),
    ),
  ];
}

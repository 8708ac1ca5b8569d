import { dequal } from "dequal";
import { emptyList } from "@/lib/db/people/lists";
import { builtInDefinition, type Catalog } from "@/lib/engine/catalog/catalog";
import { dependentsOf, withoutReferences } from "@/lib/engine/catalog/dependents";
import type { Definition, DefinitionKind } from "@/lib/model/definitions";
import { InputError } from "@/lib/model/errors";
import type { Portrait } from "../portrait";
import { type ChangeOptions, changeWorkspace, type Edit } from "./change";

function editFor(definition: Definition, dependents: Definition[]): Edit {
  const { itemType: kind, itemId: id } = definition;
  switch (kind) {
    case "segment":
    case "scoring": {
      const rewritten = dependents.flatMap((dependent) => {
        if (dependent.itemType !== "segment" && dependent.itemType !== "scoring") return [];
        const pruned = withoutReferences(dependent, { kind, id });
        return dequal(pruned, dependent) || (dependent.itemType === kind && dependent.itemId === id) ? [] : [pruned];
      });
      return { deleted: [definition], saved: rewritten };
    }
    case "campaign":
      return {
        deleted: [
          definition,
          ...dependents.filter(({ itemType }) => itemType === "goal" || itemType === "campaignevent"),
        ],
      };
    case "userList":
      return { deleted: [definition], rebuild: (next) => next.classifiers.readersOf(["systemProperties", "lists"]) };
    default:
      return { deleted: [definition] };
  }
}

const storedIn = ({ source }: Catalog, kind: DefinitionKind, id: string) =>
  source.stored.find(({ itemType, itemId }) => itemType === kind && itemId === id);

/**
 * Deletes a definition, if there is one, and gives those that named it. Segments and plans lose their references to a
 * deleted segment or plan, a campaign takes its goals and notes with it, and a list is taken off every profile.
 */
export async function deleteDefinition(
  portrait: Portrait,
  kind: DefinitionKind,
  id: string,
  options?: ChangeOptions,
): Promise<Definition[]> {
  const catalog = await portrait.catalog.latest();
  if (!storedIn(catalog, kind, id) || (kind === "rule" && builtInDefinition(kind, id))) {
    if (!catalog.get(kind, id)) return [];
    throw InputError.at(
      [],
      `"${id}" is ${builtInDefinition(kind, id) ? "built in" : "made from a goal or a campaign"} and cannot be deleted`,
    );
  }
  if (kind === "userList") await emptyList(portrait.db, id);

  let dependents: Definition[] = [];
  await changeWorkspace(
    portrait,
    (current) => {
      const definition = storedIn(current, kind, id);
      dependents = dependentsOf(current, { kind, id });
      return definition ? editFor(definition, dependents) : {};
    },
    options,
  );
  return dependents;
}

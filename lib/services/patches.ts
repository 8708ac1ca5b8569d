import jsonPatch, { type Operation } from "fast-json-patch";
import { z } from "zod";
import type { DefinitionKind, Patch } from "@/lib/model/definitions";
import { InputError, messageOf, parseInput } from "@/lib/model/errors";
import { formatInstant } from "@/lib/model/instant";
import { isObject, type Properties, parseJson, properties } from "@/lib/model/json";
import { personaInput } from "@/lib/model/persona";
import { deleteDefinition } from "./definitions/delete";
import { saveDefinition } from "./definitions/save";
import { deletePersona, getPersona, savePersona } from "./personas/personas";
import type { Portrait } from "./portrait";
import { readDefinition } from "./search/definitions";

const PATCHABLE = ["condition", "goal", "campaign", "persona", "propertyType", "rule", "segment", "scoring"] as const;

interface Target {
  read(): Promise<Properties | undefined>;
  save(item: Properties): Promise<unknown>;
  delete(): Promise<unknown>;
}

/** The patched item keeps its id, whatever the patch says. */
function targetOf(portrait: Portrait, { patchedItemId: id, patchedItemType }: Patch, author: string): Target {
  const type = PATCHABLE.find((name) => name === patchedItemType);
  if (!type) throw InputError.at(["patchedItemType"], `Expected one of ${PATCHABLE.join(", ")}`);
  if (type === "persona") {
    return {
      read: () => getPersona(portrait, id),
      save: (item) => savePersona(portrait, parseInput(personaInput, { ...item, itemId: id })),
      delete: () => deletePersona(portrait, id),
    };
  }
  const kind: DefinitionKind = type === "condition" ? "conditionType" : type;
  const withId = ({ metadata }: Properties) => ({ ...(isObject(metadata) && metadata), id });
  return {
    read: () => readDefinition(portrait, kind, id),
    save: (item) => saveDefinition(portrait, kind, { ...item, metadata: withId(item) }, { author }),
    delete: () => deleteDefinition(portrait, kind, id, { author }),
  };
}

const MAX_STEPS = 1000;
const MAX_RESULT_LENGTH = 1_000_000;
const steps = z.array(
  z.looseObject({ op: z.enum(["add", "remove", "replace", "move", "copy", "test"]), path: z.string() }),
);

function patched(item: Properties, { operation, data }: Patch): Properties {
  if (operation === "override") return parseInput(z.object({ data: properties }), { data }).data;
  let result: unknown = JSON.parse(JSON.stringify(item));
  for (const [index, step] of parseInput(z.object({ data: steps.max(MAX_STEPS) }), { data }).data.entries()) {
    try {
      // The library checks the fields that each kind of step needs.
      result = jsonPatch.applyOperation(result, step as Operation, true).newDocument;
      // Copying a document into itself doubles it at every step.
      if (step.op === "copy" && JSON.stringify(result).length > MAX_RESULT_LENGTH)
        throw new Error("The item grows too large");
    } catch (error) {
      throw InputError.at(["data", index], messageOf(error).split("\n")[0] ?? "");
    }
  }
  return parseInput(properties, parseJson(JSON.stringify(result)));
}

/** Once for each patch id, unless forced. A patch of an item that is not there counts as applied. */
export async function applyPatch(
  portrait: Portrait,
  patch: Patch,
  { force, author }: { force: boolean; author: string },
) {
  const target = targetOf(portrait, patch, author);
  if (!force && (await readDefinition(portrait, "patch", patch.itemId))) return;
  const item = await target.read();
  if (item) await (patch.operation === "remove" ? target.delete() : target.save(patched(item, patch)));
  await saveDefinition(
    portrait,
    "patch",
    { ...patch, lastApplication: formatInstant(portrait.clock.now()) },
    { author },
  );
}

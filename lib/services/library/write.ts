import type { Definition, DefinitionKind, DefinitionRef } from "@/lib/model/definitions";
import { InputError } from "@/lib/model/errors";
import { nameOf } from "@/lib/model/item";
import { isObject, type Properties } from "@/lib/model/json";
import type { ChangeOptions } from "../definitions/change";
import { deleteDefinition } from "../definitions/delete";
import { type SaveOptions, saveDefinition } from "../definitions/save";
import type { Portrait } from "../portrait";
import { idFromName, stemOf } from "./ids";
import { asDependent, requireDefinition } from "./read";

const metadataOf = ({ metadata }: Properties) => (isObject(metadata) ? metadata : {});

/** A deleted one's id is not used again: rules may still name it. */
async function freeId(portrait: Portrait, kind: DefinitionKind, name: string): Promise<string> {
  const catalog = await portrait.catalog.latest();
  const past = await portrait.db.prisma.definitionVersion.findMany({
    where: { kind, version: 1, id: { startsWith: stemOf(name, kind) } },
    select: { id: true },
  });
  // "new" is the address of the page that makes one.
  const taken = new Set(["new", ...past.map(({ id }) => id), ...catalog.list(kind).map(({ itemId }) => itemId)]);
  return idFromName(name, kind, taken);
}

/** Never replaces one. Without an id, one is made from the name. */
export async function createDefinition(
  portrait: Portrait,
  kind: DefinitionKind,
  fields: Properties,
  options: ChangeOptions,
): Promise<Definition> {
  const metadata = metadataOf(fields);
  const name = typeof metadata.name === "string" ? metadata.name.trim() : "";
  const given = metadata.id || fields.itemId;
  if (!given && !name) throw InputError.at(["metadata", "name"], "Enter a name");
  const id = given || (await freeId(portrait, kind, name));
  return saveDefinition(
    portrait,
    kind,
    { ...fields, metadata: { ...metadata, id } },
    { ...options, expectedVersion: null },
  );
}

export function replaceDefinition(
  portrait: Portrait,
  { kind, id }: DefinitionRef,
  fields: Properties,
  options: SaveOptions,
): Promise<Definition> {
  const metadata = metadataOf(fields);
  if ((metadata.id ?? fields.itemId ?? id) !== id)
    throw InputError.at(["metadata", "id"], `The id must be "${id}", as in the address`);
  return saveDefinition(portrait, kind, { ...fields, metadata: { ...metadata, id } }, options);
}

export async function switchDefinition(
  portrait: Portrait,
  ref: DefinitionRef,
  enabled: boolean,
  options: ChangeOptions,
): Promise<Definition> {
  const definition = requireDefinition(await portrait.catalog.latest(), ref);
  const switched = { ...definition, metadata: { ...definition.metadata, enabled } };
  return saveDefinition(portrait, ref.kind, switched, { ...options, expectedVersion: definition.version ?? 0 });
}

/** The copy is the user's own. That of a rule is switched off, or everything would be done twice. */
export async function duplicateDefinition(
  portrait: Portrait,
  ref: DefinitionRef,
  options: ChangeOptions,
): Promise<Definition> {
  const original = requireDefinition(await portrait.catalog.latest(), ref);
  const metadata = {
    ...original.metadata,
    id: undefined,
    name: `${nameOf(original)} (copy)`,
    enabled: original.metadata.enabled && ref.kind !== "rule",
    readOnly: false,
    hidden: false,
    systemTags: original.metadata.systemTags.filter((tag) => tag !== "generated" && tag !== "builtIn"),
  };
  return createDefinition(
    portrait,
    ref.kind,
    { ...original, itemId: undefined, linkedItems: undefined, metadata },
    options,
  );
}

export async function removeDefinition(portrait: Portrait, ref: DefinitionRef, options: ChangeOptions) {
  requireDefinition(await portrait.catalog.latest(), ref);
  return { dependents: (await deleteDefinition(portrait, ref.kind, ref.id, options)).map(asDependent) };
}

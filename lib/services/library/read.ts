import { describe } from "@/lib/conditions/describe";
import { fold } from "@/lib/conditions/fold";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { conditionsOf } from "@/lib/engine/catalog/conditions-of";
import { dependentsOf } from "@/lib/engine/catalog/dependents";
import {
  type Definition,
  type DefinitionKind,
  type DefinitionOf,
  type DefinitionRef,
  parseDefinition,
} from "@/lib/model/definitions";
import { NotFoundError, type Problem } from "@/lib/model/errors";
import { nameOf, SYSTEM_SCOPE } from "@/lib/model/item";
import { SWITCHABLE_RULES } from "@/lib/model/switchable-rules";
import { type RebuildStatus, rebuildStatuses } from "../membership/rebuilds";
import type { Portrait } from "../portrait";
import { declaredVocabulary } from "../vocabulary/declared";

// Definitions of any kind, as the app lists and opens them.

export interface Entry<Kind extends DefinitionKind = DefinitionKind> {
  definition: DefinitionOf[Kind];
  /** Absent for one that is built in or generated. */
  savedAt?: string;
  /** Why it does nothing, if that is so. */
  problems: Problem[];
  missingTypes: string[];
  rebuild?: RebuildStatus;
}

export type Dependent = DefinitionRef & { name: string };

export interface Detail<Kind extends DefinitionKind = DefinitionKind> extends Entry<Kind> {
  dependents: Dependent[];
}

export interface ListRequest {
  search: string;
  /** `name` or `changed`, after a minus sign for the opposite order. */
  sort: string;
  /** Those of this scope, and those that belong to all. */
  scope?: string;
  hidden: boolean;
  offset: number;
  limit: number;
}

export interface Listing<Kind extends DefinitionKind = DefinitionKind> {
  items: Entry<Kind>[];
  total: number;
  /** How many of those found are hidden, whether they are listed or not. */
  hidden: number;
}

export interface Version<Kind extends DefinitionKind = DefinitionKind> {
  version: number;
  definition: DefinitionOf[Kind];
  author?: string;
  savedAt: string;
}

export function requireDefinition(catalog: Catalog, { kind, id }: DefinitionRef): Definition {
  const definition = catalog.get(kind, id);
  if (!definition) throw new NotFoundError(`There is no ${kind} "${id}"`);
  return definition;
}

export const asDependent = (definition: Definition): Dependent => ({
  kind: definition.itemType,
  id: definition.itemId,
  name: nameOf(definition),
});

/** Gives a function that adds to a definition what is known about it. */
async function entryMaker(portrait: Portrait, catalog: Catalog, kind: DefinitionKind, only?: string) {
  const [rows, rebuilds] = await Promise.all([
    portrait.db.prisma.definition.findMany({ where: { kind, id: only }, select: { id: true, updatedAt: true } }),
    rebuildStatuses(portrait),
  ]);
  const times = new Map(rows.map(({ id, updatedAt }) => [id, updatedAt.toISOString()]));
  return (definition: Definition): Entry => {
    const id = definition.itemId;
    const { conditions, actions } = catalog.missingTypesOf(kind, id);
    return {
      definition,
      savedAt: times.get(id),
      problems: catalog.problemsOf(kind, id),
      missingTypes: [...new Set([...conditions, ...actions])],
      rebuild: rebuilds.find((rebuild) => rebuild.kind === kind && rebuild.id === id),
    };
  };
}

/** Every word must be in the name, the id, the description, a tag, or the sentence of a condition. */
function matching(definitions: Definition[], search: string, catalog: Catalog): Definition[] {
  const words = fold(search).split(/\s+/).filter(Boolean);
  if (words.length === 0) return definitions;
  const vocabulary = declaredVocabulary(catalog);
  return definitions.filter((definition) => {
    const { id, name, description, tags } = definition.metadata;
    const sentences = conditionsOf(definition).map(({ condition, place }) => describe(condition, vocabulary, place));
    const text = fold([id, name, description, ...tags, ...sentences].join(" "));
    return words.every((word) => text.includes(word));
  });
}

/** The rules that Portrait relies on offer nothing to decide, and would crowd out the user's own. */
const isHidden = ({ itemType, itemId, metadata }: Definition) =>
  metadata.hidden || (itemType === "rule" && metadata.systemTags.includes("builtIn") && !SWITCHABLE_RULES.has(itemId));

const byName = (a: Entry, b: Entry) =>
  nameOf(a.definition).localeCompare(nameOf(b.definition), "en", { numeric: true });
const byChange = (a: Entry, b: Entry) => (a.savedAt ?? "").localeCompare(b.savedAt ?? "") || byName(a, b);

export async function listDefinitions(
  portrait: Portrait,
  kind: DefinitionKind,
  request: ListRequest,
): Promise<Listing> {
  const { scope, sort, offset, limit } = request;
  const catalog = await portrait.catalog.latest();
  const isInScope = ({ metadata }: Definition) =>
    !scope || [scope, SYSTEM_SCOPE].includes(metadata.scope || SYSTEM_SCOPE);
  const found = matching(catalog.list(kind).filter(isInScope), request.search, catalog);
  const entries = found
    .filter((definition) => request.hidden || !isHidden(definition))
    .map(await entryMaker(portrait, catalog, kind))
    .sort(sort.endsWith("changed") ? byChange : byName);
  if (sort.startsWith("-")) entries.reverse();
  return {
    items: entries.slice(offset, offset + limit),
    total: entries.length,
    hidden: found.filter(isHidden).length,
  };
}

export async function openDefinition(portrait: Portrait, ref: DefinitionRef): Promise<Detail> {
  const catalog = await portrait.catalog.latest();
  const definition = requireDefinition(catalog, ref);
  const entryOf = await entryMaker(portrait, catalog, ref.kind, ref.id);
  return { ...entryOf(definition), dependents: dependentsOf(catalog, ref).map(asDependent) };
}

/** The newest first. */
export async function listVersions({ db }: Portrait, { kind, id }: DefinitionRef): Promise<Version[]> {
  const rows = await db.prisma.definitionVersion.findMany({ where: { kind, id }, orderBy: { version: "desc" } });
  return rows.map(({ version, body, author, savedAt }) => ({
    version,
    definition: parseDefinition(kind, body),
    author: author ?? undefined,
    savedAt: savedAt.toISOString(),
  }));
}

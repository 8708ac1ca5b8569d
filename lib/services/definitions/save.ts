import { dequal } from "dequal";
import { builtInDefinition, type Catalog } from "@/lib/engine/catalog/catalog";
import { type Definition, type DefinitionKind, type DefinitionOf, parseDefinition } from "@/lib/model/definitions";
import { ConflictError, InputError, within } from "@/lib/model/errors";
import { nameOf, SYSTEM_SCOPE } from "@/lib/model/item";
import { SWITCHABLE_RULES } from "@/lib/model/switchable-rules";
import type { Portrait } from "../portrait";
import { type ChangeOptions, changeWorkspace } from "./change";

export interface SaveOptions extends ChangeOptions {
  /** The version that the caller started from, or null for a new definition. Any other is a ConflictError. */
  expectedVersion?: number | null;
}

function withDefaults(definition: Definition): Definition {
  if (definition.itemType !== "rule" || definition.metadata.scope) return definition;
  return { ...definition, metadata: { ...definition.metadata, scope: SYSTEM_SCOPE } };
}

function checkBuiltIn(definition: Definition, current: Catalog): void {
  if (definition.itemType !== "rule") return;
  const { itemId, condition, actions, metadata } = definition;
  const builtIn = builtInDefinition("rule", itemId);
  const refuse = (reason: string) => InputError.at(["metadata", "id"], `The rule "${itemId}" ${reason}`);
  if (builtIn?.itemType === "rule") {
    if (!dequal([condition, actions], [builtIn.condition, builtIn.actions]))
      throw refuse("is built in; save your own under another id");
    if (!metadata.enabled && !SWITCHABLE_RULES.has(itemId)) throw refuse("is built in and cannot be switched off");
  }
  const isGenerated = (tags: string[] = []) => tags.includes("generated");
  if (isGenerated(metadata.systemTags) && isGenerated(current.get("rule", itemId)?.metadata.systemTags)) {
    throw refuse("is made from a goal or a campaign; change that instead");
  }
}

/**
 * An unknown condition type is most likely a slip, and is refused unless the caller says that a plugin is missing or
 * the stored version already has it. An unknown action type is taken for a plugin's. Either way nothing runs.
 */
function checkSaved({ itemType: kind, itemId: id, metadata }: Definition, current: Catalog, next: Catalog): void {
  const missing = next.missingTypesOf(kind, id);
  const known = current.missingTypesOf(kind, id).conditions;
  const excused = [
    ...missing.actions,
    ...missing.conditions.filter((type) => metadata.missingPlugins || known.includes(type)),
  ];
  const isExcused = (message: string) => excused.some((type) => message.startsWith(`"${type}" is not a known`));
  const problems = next.problemsOf(kind, id).filter(({ message }) => !isExcused(message));
  if (problems.length > 0) throw new InputError(problems);
}

/** Changing a custom condition type changes all that use it. */
function checkOthers(current: Catalog, next: Catalog): void {
  for (const definition of next.source.stored) {
    const { itemType: kind, itemId: id } = definition;
    const [problem] = next.problemsOf(kind, id);
    if (
      problem &&
      current.get(kind, id) &&
      current.problemsOf(kind, id).length === 0 &&
      !next.get(kind, id)?.metadata.missingPlugins
    ) {
      throw InputError.at([], `This would break the ${kind} "${nameOf(definition)}": ${problem.message}`);
    }
  }
}

/** Throws what saving these would throw. */
export function checkDefinitions(definitions: Definition[], current: Catalog, next = current.with(definitions)): void {
  for (const [index, definition] of definitions.entries()) {
    within(definitions.length > 1 ? [index] : [], () => {
      checkBuiltIn(definition, current);
      checkSaved(definition, current, next);
    });
  }
  checkOthers(current, next);
}

function checkVersion({ itemType, itemId }: Definition, expected: number | null, current: Catalog): void {
  const stored = current.get(itemType, itemId);
  if (expected === null && stored) throw new ConflictError(`"${nameOf(stored)}" already has the id ${itemId}`, stored);
  if (expected !== null && !stored) throw new ConflictError("Someone has deleted this since you opened it");
  if (stored && (stored.version ?? 0) !== expected)
    throw new ConflictError("Someone has saved a newer version", stored);
}

/** Creates or replaces several parsed definitions, all or none. They may refer to each other. */
export function saveDefinitions(
  portrait: Portrait,
  definitions: Definition[],
  options: SaveOptions = {},
): Promise<Definition[]> {
  const saved = [
    ...new Map(definitions.map((each) => [`${each.itemType}:${each.itemId}`, withDefaults(each)])).values(),
  ];
  const { expectedVersion } = options;
  return changeWorkspace(
    portrait,
    (current) => {
      if (expectedVersion !== undefined)
        for (const definition of saved) checkVersion(definition, expectedVersion, current);
      return { saved, check: (next) => checkDefinitions(saved, current, next) };
    },
    options,
  );
}

/** Parses, checks and stores a definition of any kind, and gives it back as stored. */
export async function saveDefinition<Kind extends DefinitionKind>(
  portrait: Portrait,
  kind: Kind,
  input: unknown,
  options?: SaveOptions,
): Promise<DefinitionOf[Kind]> {
  const definition = parseDefinition(kind, input);
  const [stored] = await saveDefinitions(portrait, [definition], options);
  return { ...definition, ...stored };
}

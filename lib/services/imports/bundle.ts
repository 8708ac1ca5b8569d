import { dequal } from "dequal";
import { z } from "zod";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { type Definition, type DefinitionKind, isDefinitionKind, parseDefinition } from "@/lib/model/definitions";
import { InputError, messageOf, within } from "@/lib/model/errors";
import { nameOf } from "@/lib/model/item";
import { changedClassifiers } from "../definitions/change";
import { checkDefinitions, saveDefinitions } from "../definitions/save";
import { BUNDLE_FORMAT } from "../exports/bundle";
import type { Portrait } from "../portrait";
import { createValidators } from "../schemas/validators";

const MAX_DEFINITIONS = 10_000;

export const bundle = z.looseObject({
  format: z.literal(BUNDLE_FORMAT, "This is not a bundle of definitions that this version of Portrait reads"),
  definitions: z
    .array(
      z.looseObject({
        itemType: z.custom<DefinitionKind>(
          (kind) => typeof kind === "string" && isDefinitionKind(kind),
          "Expected a kind of definition",
        ),
      }),
    )
    .max(MAX_DEFINITIONS),
});
export type Bundle = z.output<typeof bundle>;

function parseBundle({ definitions }: Bundle): Definition[] {
  const seen = new Set<string>();
  return definitions.map((input, index) =>
    within(["definitions", index], () => {
      const definition = parseDefinition(input.itemType, input);
      const key = `${definition.itemType} "${definition.itemId}"`;
      if (seen.has(key)) throw InputError.at([], `The ${key} is in the bundle twice`);
      seen.add(key);
      return definition;
    }),
  );
}

export interface BundleChange {
  kind: DefinitionKind;
  id: string;
  name: string;
  change: "new" | "changed";
  before?: Definition;
  after: Definition;
  /** Why it cannot be saved. */
  problem?: string;
}

/** The version, and whether plugins are missing, belong to an installation. */
const contentOf = (definition: Definition) => ({
  ...definition,
  version: undefined,
  metadata: { ...definition.metadata, missingPlugins: undefined },
});

function problemOf(definition: Definition, current: Catalog, next: Catalog): string | undefined {
  try {
    checkDefinitions([definition], current, next);
    if (definition.itemType !== "jsonSchema") return undefined;
    createValidators(
      next.list("jsonSchema").map(({ schema }) => schema),
      () => true,
    ).compile(definition.itemId);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export function compareDefinitions(given: Definition[], current: Catalog) {
  const next = current.with(given);
  const changes = given.flatMap((after): BundleChange[] => {
    const { itemType: kind, itemId: id } = after;
    const before = current.get(kind, id);
    if (before && dequal(contentOf(before), contentOf(after))) return [];
    const problem = problemOf(after, current, next);
    return [{ kind, id, name: nameOf(after), change: before ? "changed" : "new", before, after, problem }];
  });
  const rebuilt = changedClassifiers(current, next).map(({ kind, id }) =>
    nameOf(next.get(kind, id) ?? { metadata: { id } }),
  );
  return { changes, unchanged: given.length - changes.length, rebuilt };
}

/** What importing would add and change, which segments and scores it would work out again, and what stands in the way. */
export async function previewBundle(portrait: Portrait, given: Bundle) {
  return compareDefinitions(parseBundle(given), await portrait.catalog.latest());
}

/** Saves what is new or differs, all or nothing. What the bundle lacks is left alone. */
export async function importBundle(portrait: Portrait, given: Bundle, author: string) {
  const report = await previewBundle(portrait, given);
  const problems = report.changes.flatMap(({ kind, name, problem }) =>
    problem ? { path: ["definitions"], message: `The ${kind} "${name}": ${problem}` } : [],
  );
  if (problems.length > 0) throw new InputError(problems);
  if (report.changes.length > 0)
    await saveDefinitions(
      portrait,
      report.changes.map(({ after }) => after),
      { author },
    );
  return report;
}

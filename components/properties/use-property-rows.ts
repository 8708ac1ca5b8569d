import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { useVocabularyQuery } from "@/components/conditions/use-vocabulary";
import { pathsOverlap } from "@/lib/conditions/path";
import { ITEMS, type Item, type PropertyInfo, stepsOf } from "@/lib/conditions/vocabulary";
import type { DefinitionRef } from "@/lib/model/definitions";

export const MERGE_STRATEGIES = [
  { value: "defaultMergeStrategy", label: "Take the other’s value" },
  { value: "nonEmptyMergeStrategy", label: "Keep its own value" },
  { value: "mostRecentMergeStrategy", label: "Keep the latest" },
  { value: "oldestMergeStrategy", label: "Keep the earliest" },
  { value: "addMergeStrategy", label: "Add them up" },
] as const;

/** One that Portrait does not know acts as the default. */
export const mergeStrategyOf = (id?: string | null) =>
  MERGE_STRATEGIES.find(({ value }) => value === id) ?? MERGE_STRATEGIES[0];

const KIND_NAMES = {
  text: "Text",
  number: "Number",
  date: "Date",
  boolean: "Yes or no",
  place: "Place",
  entries: "Entries",
};

export interface PropertyRow extends PropertyInfo {
  item: Item;
  href: string;
  typeName: string;
  onMerge: string;
  usedBy: (DefinitionRef & { name: string })[];
}

export const usePropertyTypes = () =>
  useQuery({ queryKey: ["properties", "types"], queryFn: () => unwrap(api.properties.types.$get()) });

/** Every property, declared or discovered, in the form of one query. */
export function usePropertyRows() {
  const vocabulary = useVocabularyQuery();
  const types = usePropertyTypes();
  const uses = useQuery({ queryKey: ["properties", "uses"], queryFn: () => unwrap(api.properties.uses.$get()) });

  function toRow(item: Item, property: PropertyInfo): PropertyRow {
    const { path, declaredAs, multivalued } = property;
    const declared = types.data?.declared.find(({ id }) => id === declaredAs);
    const typeName = types.data?.valueTypes.find(({ id }) => id === declared?.type)?.name ?? KIND_NAMES[property.type];
    const isThis = (use: { item: string; path: string }) =>
      use.item === item && pathsOverlap(stepsOf(use.path), stepsOf(path));
    return {
      ...property,
      item,
      href: `/properties/${encodeURIComponent(path)}?item=${item}`,
      typeName: multivalued ? `${typeName}, several` : typeName,
      onMerge: mergeStrategyOf(declared?.mergeStrategy).label,
      usedBy: uses.data?.filter(({ properties }) => properties.some(isThis)) ?? [],
    };
  }

  const queries = [vocabulary, types, uses];
  const properties = types.data && uses.data && vocabulary.data?.properties;
  return {
    data:
      properties &&
      ITEMS.flatMap((item) =>
        properties[item].filter(({ builtIn }) => !builtIn).map((property) => toRow(item, property)),
      ),
    error: queries.find((query) => query.error)?.error ?? null,
    isFetching: queries.some((query) => query.isFetching),
    refetch: () => Promise.all(queries.map((query) => query.refetch())),
  };
}

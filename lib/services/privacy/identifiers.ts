import { fold } from "@/lib/conditions/fold";
import { plainText } from "@/lib/conditions/values";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { isObject, listOf, own, type Properties } from "@/lib/model/json";
import type { Profile } from "@/lib/model/profile";
import { PERSONAL_IDENTIFIER_TAG } from "@/lib/model/property-type";

/** The names under which personal identifiers travel: in a profile, in a form, or as the key of a merge. */
export function identifierNames(catalog: Catalog): string[] {
  const types = catalog
    .list("propertyType")
    .filter(({ metadata }) => metadata.systemTags.includes(PERSONAL_IDENTIFIER_TAG));
  const actions = catalog.list("rule").flatMap((rule) => rule.actions);
  return [
    ...types.flatMap(({ itemId, automaticMappingsFrom }) => [itemId, ...automaticMappingsFrom]),
    ...actions.flatMap(({ parameterValues }) => plainText(parameterValues.mergeProfilePropertyName) ?? []),
    "mergeIdentifier",
  ];
}

/** Anything shorter is as likely to be a quantity or a size. */
const SHORTEST_TELLING_VALUE = 4;

export const identifierValues = ({ properties, systemProperties }: Profile, names: string[]): string[] =>
  names
    .flatMap((name) => [...listOf(own(properties, name)), ...listOf(own(systemProperties, name))])
    .flatMap((value) => plainText(value) ?? [])
    .filter((text) => text.length >= SHORTEST_TELLING_VALUE);

/** Many people share these, so they cannot tell whose a stray row is. */
const SHARED_NAMES = /^(j:)?(firstName|lastName|address)$/;
export const uniqueNames = (names: string[]) => names.filter((name) => !SHARED_NAMES.test(name));

/** Addresses and long ids also turn up inside other text, as in a link from a newsletter. */
const isFoundInsideText = (value: string) => value.includes("@") || (value.length >= 16 && !value.includes(" "));

/**
 * Returns the function that takes a person's identifiers out of any JSON: fields with one of the names, also at the end
 * of a path such as `properties.email`, and texts that are one of the values, at any depth.
 */
export function scrubber(names: string[], values: string[]): (fields: Properties) => Properties {
  const known = new Set(values.filter(({ length }) => length >= SHORTEST_TELLING_VALUE).map(fold));
  const fragments = values.filter(isFoundInsideText).flatMap((value) => [value, encodeURIComponent(value)].map(fold));
  const isNamed = (key: string) => names.some((name) => key === name || key.endsWith(`.${name}`));

  function tells(value: unknown): boolean {
    if (typeof value !== "string") return false;
    const text = fold(value.trim());
    return known.has(text) || fragments.some((fragment) => text.includes(fragment));
  }

  function scrubValue(value: unknown): unknown {
    if (Array.isArray(value)) return value.filter((entry) => !tells(entry)).map(scrubValue);
    return isObject(value) ? scrub(value) : value;
  }

  function scrub(fields: Properties): Properties {
    const kept = Object.entries(fields).filter(([key, value]) => !isNamed(key) && !tells(value));
    return Object.fromEntries(kept.map(([key, value]) => [key, scrubValue(value)]));
  }
  return scrub;
}

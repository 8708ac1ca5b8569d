import type { Properties } from "@/lib/model/json";
import { conjunctsOf } from "../edit/outline";
import { formatPath } from "../path";
import { findProperty, type Item, nameOfPath, type PropertyInfo, propertiesOf, uncapitalize } from "../vocabulary";
import { all } from "../wire";
import { comparisonParts } from "./comparison";
import { startingComparison } from "./operand";
import { type ChoiceSlot, type Context, type Part, type Patch, textOf, words } from "./parts";

/** The item that types which fit any item read in a place. */
export function itemAt({ place }: Pick<Context, "place">): Item {
  if (place === "eventFilter" || place === "search:event") return "event";
  return place === "sessionFilter" || place === "search:session" ? "session" : "profile";
}

export function fillHint({ fill, builtIn }: PropertyInfo): string | undefined {
  if (fill === undefined || builtIn) return undefined;
  if (fill === 0) return "no values yet";
  return fill < 0.01 ? "set for under 1%" : `set for ${Math.floor(fill * 100)}%`;
}

/** The properties that a row can test where it stands, the filled ones first. */
export function propertiesAt({ vocabulary, eventType, within }: Context, item: Item): PropertyInfo[] {
  const rank = ({ fill, builtIn }: PropertyInfo) => (builtIn ? 1 : Number(fill === 0) * 2);
  return propertiesOf(vocabulary, item, eventType)
    .filter(({ path }) => !within || path.startsWith(`${within}.`))
    .toSorted((a, b) => rank(a) - rank(b));
}

/** A name that no data has shown yet is taken as a property; text with a dot as a whole path. */
export const pathFromTyped = (typed: string, within?: string) =>
  typed.includes(".") ? typed : `${within ?? "properties"}.${formatPath([typed])}`.replace(".[", "[");

export function propertySlot(
  context: Context,
  item: Item,
  value: unknown,
  set: (path: string, property: PropertyInfo | undefined) => Patch,
  fits: (property: PropertyInfo) => boolean = () => true,
): ChoiceSlot {
  const find = (path: string) => findProperty(context.vocabulary, item, path, context.eventType);
  const path = textOf(value);
  return {
    kind: "choice",
    label: "Property",
    value: path,
    text: path && (find(path)?.name ?? nameOfPath(path)),
    options: () =>
      propertiesAt(context, item)
        .filter(fits)
        .map((property) => ({ value: property.path, label: property.name, hint: fillHint(property) })),
    other: (typed) => pathFromTyped(typed, context.within),
    set: (chosen) => set(chosen, find(chosen)),
  };
}

const PLURALS = { profile: "people", session: "sessions", event: "events" };

export function propertyParts(given: Properties, context: Context, item: Item): Part[] {
  const { vocabulary, eventType, place } = context;
  const path = textOf(given.propertyName);
  const property = findProperty(vocabulary, item, path, eventType);
  const slot = propertySlot(context, item, path, (propertyName, chosen) => ({
    propertyName,
    ...(chosen && chosen.type !== property?.type && startingComparison(chosen.type)),
  }));
  const name = uncapitalize(slot.text);
  // Where several items are at hand, "City" alone would not say whose.
  const isAmbiguous = item !== "profile" && (place === "rule" || place === "personalization");
  const compared = {
    ...property,
    suggest: path ? { item, path, eventType } : undefined,
    unsetNote: `includes ${PLURALS[item]} with no ${name}`,
    timeZone: vocabulary.timeZone,
  };
  return [
    ...(isAmbiguous ? [words(`The ${item}’s`), { ...slot, text: name }] : [slot]),
    ...comparisonParts(given, compared),
  ];
}

export function nestedParts(given: Properties, context: Context): Part[] {
  const { place, eventType } = context;
  const isList = ({ type }: PropertyInfo) => type === "entries";
  const list = propertySlot(context, itemAt(context), given.path, (path) => ({ path }), isList);
  return [
    list,
    words("has an entry"),
    {
      kind: "filter",
      setting: { place, eventType, within: list.value || undefined },
      conditions: conjunctsOf(given.subCondition),
      set: (conditions) => ({ subCondition: all(...conditions) }),
    },
  ];
}

import type { DefinitionKind } from "@/lib/model/definitions";
import { InputError } from "@/lib/model/errors";
import { own } from "@/lib/model/json";
import { type ConditionTypeInfo, describeConditionType } from "./condition-type";
import { fold } from "./fold";
import type { ParameterInfo } from "./parameters";
import { formatPath, type Path, parsePath } from "./path";
import { BUILT_IN_CONDITION_TYPES } from "./types";

export const ITEMS = ["profile", "session", "event"] as const;
export type Item = (typeof ITEMS)[number];

/** "entries" is a list of objects, which a nested condition can look into. */
export type ValueKind = "text" | "number" | "date" | "boolean" | "place" | "entries";

export interface PropertyInfo {
  /** As a condition names it: `properties.firstName`. */
  path: string;
  name: string;
  type: ValueKind;
  multivalued?: boolean;
  /** The property type that declares it. */
  declaredAs?: string;
  /** A field that every such item has, as `timeStamp` is. */
  builtIn?: boolean;
  /** The share of items, from 0 to 1, that have a value. Taken from a sample on a large store. */
  fill?: number;
}

export interface Named {
  id: string;
  name: string;
}

/** Events of one type are counted this far and no further. */
export const EVENT_COUNT_LIMIT = 10_000;

export interface EventTypeInfo extends Named {
  count: number;
  properties: PropertyInfo[];
}

/** An action type, as its form and its sentence need it. */
export interface ActionInfo extends Pick<ConditionTypeInfo, "id" | "name" | "description" | "sentence"> {
  /** One with `escaping` is a template: a text into which values are inserted. */
  parameters: Record<string, ParameterInfo & { escaping?: string }>;
  hidden?: boolean;
}

/** All that a workspace's conditions can speak of, and what each thing is called. */
export interface Vocabulary {
  timeZone: string;
  properties: Record<Item, PropertyInfo[]>;
  eventTypes: EventTypeInfo[];
  consents: { typeIdentifier: string; scope?: string }[];
  definitions: Partial<Record<DefinitionKind, Named[]>>;
  conditionTypes: ConditionTypeInfo[];
  actionTypes: ActionInfo[];
}

/** That of a workspace with no data and no definitions. */
export const BARE_VOCABULARY: Vocabulary = {
  timeZone: "UTC",
  properties: { profile: [], session: [], event: [] },
  eventTypes: [],
  consents: [],
  definitions: {},
  conditionTypes: [...BUILT_IN_CONDITION_TYPES.values()].map(describeConditionType),
  actionTypes: [],
};

export const capitalize = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Lower-cases a name for the middle of a sentence, unless it starts with an abbreviation. */
export const uncapitalize = (text: string) => text.replace(/^\p{Lu}(?!\p{Lu})/u, (letter) => letter.toLowerCase());

/** `addToCart` and `add_to_cart` read "Add to cart". */
export function humanize(identifier: string): string {
  const words = identifier
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .split(/[\s_-]+/)
    .filter(Boolean);
  return capitalize(words.map(uncapitalize).join(" ")) || identifier;
}

const PATH_NAMES = {
  itemId: "Id",
  timeStamp: "Time",
  scope: "Site",
  duration: "Length in milliseconds",
  size: "Number of events",
  lastEventDate: "Time of the last event",
  "systemProperties.lists": "Lists",
  "target.itemId": "Target",
  "target.itemType": "Target type",
  "source.itemId": "Source",
  "source.itemType": "Source type",
  "source.scope": "Source site",
  "target.properties.pageInfo.pagePath": "Page path",
  "target.properties.pageInfo.pageName": "Page title",
  "target.properties.pageInfo.destinationURL": "Page address",
  "target.properties.pageInfo.referringURL": "Referrer",
};

const CONTAINERS = new Set(["properties", "flattenedProperties", "systemProperties", "pageInfo"]);

/** The steps of a path, or none when it is not one. */
export function stepsOf(path: string): Path {
  try {
    return parsePath(path);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** What a property is called when no property type names it. */
export function nameOfPath(path: string): string {
  const known = own(PATH_NAMES, path);
  if (typeof known === "string") return known;
  const steps = stepsOf(path).map((step) => (typeof step === "number" ? `no. ${step + 1}` : step));
  if (steps.at(-2) === "URLParameters") return `URL parameter ${steps.at(-1)}`;
  const telling = steps.filter((step, index) => !CONTAINERS.has(step) || index === steps.length - 1);
  return humanize(telling.join(" ") || path);
}

const EVENT_NAMES = {
  view: "Page view",
  form: "Form submission",
  video: "Video play",
  modifyConsent: "Consent change",
  sessionCreated: "Session start",
  goal: "Goal reached",
};

export const nameOfEventType = (id: string) => String(own(EVENT_NAMES, id) ?? humanize(id));

export const findEventType = ({ eventTypes }: Vocabulary, id: string | undefined) =>
  id === undefined ? undefined : eventTypes.find((type) => fold(type.id) === fold(id));

/** Those of one event type where it is known, else all of the item's. */
export function propertiesOf(vocabulary: Vocabulary, item: Item, eventType?: string): PropertyInfo[] {
  const type = item === "event" ? findEventType(vocabulary, eventType) : undefined;
  return type?.count ? type.properties : vocabulary.properties[item];
}

export function findProperty(vocabulary: Vocabulary, item: Item, path: string, eventType?: string) {
  const wanted = formatPath(stepsOf(path));
  const isWanted = (property: PropertyInfo) => property.path === wanted;
  return propertiesOf(vocabulary, item, eventType).find(isWanted) ?? vocabulary.properties[item].find(isWanted);
}

export const propertyName = (vocabulary: Vocabulary, item: Item, path: string) =>
  findProperty(vocabulary, item, path)?.name ?? nameOfPath(path);

export const definitionName = ({ definitions }: Vocabulary, kind: DefinitionKind, id: string) =>
  definitions[kind]?.find((definition) => definition.id === id)?.name ?? id;

export const findConditionType = ({ conditionTypes }: Vocabulary, id: string) =>
  conditionTypes.find((type) => type.id === id);

export const findActionType = ({ actionTypes }: Vocabulary, id: string) => actionTypes.find((type) => type.id === id);

import { z } from "zod";
import { action, condition, conditionType } from "./condition";
import { parseInput } from "./errors";
import { dateField, parseInstant, timeZoneField } from "./instant";
import { flagField, metadataItem, orDefault } from "./item";
import { isObject, properties } from "./json";
import { originPattern } from "./origin";
import { propertyType } from "./property-type";

export const scope = metadataItem("scope").extend({
  /** The sites whose pages may send requests for it. None means any. */
  allowedOrigins: z.array(originPattern).max(100).nullish(),
});
export type Scope = z.output<typeof scope>;

export const userList = metadataItem("userList");

/** Only a disabled segment may lack a condition. */
export const segment = metadataItem("segment").extend({ condition: condition.nullish() });
export type Segment = z.output<typeof segment>;

export const scoring = metadataItem("scoring").extend({
  elements: orDefault(z.array(z.looseObject({ condition, value: z.int().min(-1e6).max(1e6) })).max(200), () => []),
});
export type Scoring = z.output<typeof scoring>;

export const rule = metadataItem("rule").extend({
  condition: condition.nullish(),
  actions: orDefault(z.array(action).max(100), () => []),
  linkedItems: z.array(z.string()).nullish(),
  raiseEventOnlyOnce: z.boolean().nullish(),
  raiseEventOnlyOnceForProfile: flagField,
  raiseEventOnlyOnceForSession: flagField,
  /** Beyond Unomi: runs once for a person, whatever the event's target. */
  oncePerPerson: z.boolean().nullish(),
  /** Beyond Unomi: the least time between two runs for one person. */
  atMostEveryDays: z.number().positive().nullish(),
  priority: orDefault(z.int32(), () => 0),
});
export type Rule = z.output<typeof rule>;

export const goal = metadataItem("goal").extend({
  startEvent: condition.nullish(),
  targetEvent: condition.nullish(),
  campaignId: z.string().nullish(),
});
export type Goal = z.output<typeof goal>;

const CURRENCY_NAMES = new Intl.DisplayNames("en", { type: "currency", fallback: "none" });

/** Undefined for a code that ISO 4217 never had. */
export const currencyName = (code: string) => (/^[a-z]{3}$/i.test(code) ? CURRENCY_NAMES.of(code) : undefined);

const spending = {
  cost: z.number().nullish(),
  currency: z
    .string()
    .refine((code) => code === "" || currencyName(code), "Expected a known three-letter currency code such as EUR")
    .nullish(),
  timezone: z.union([timeZoneField, z.literal("")]).nullish(),
};

export const campaign = metadataItem("campaign").extend({
  startDate: dateField.nullish(),
  endDate: dateField.nullish(),
  entryCondition: condition.nullish(),
  primaryGoal: z.string().nullish(),
  ...spending,
});
export type Campaign = z.output<typeof campaign>;

/** A date without an offset is read in the campaign's zone. */
export function spanOfCampaign({ startDate, endDate, timezone }: Campaign, workspaceZone = "UTC") {
  const timeZone = timezone || workspaceZone;
  return { timeZone, start: parseInstant(startDate, timeZone), end: parseInstant(endDate, timeZone) };
}

export const ENDS_TOO_EARLY = "The campaign cannot end before it starts";

/** A dated note on a campaign's timeline. */
export const campaignEvent = metadataItem("campaignevent").extend({
  campaignId: z.string().min(1),
  eventDate: dateField.nullish(),
  ...spending,
});
export type CampaignEvent = z.output<typeof campaignEvent>;

/** A JSON schema, stored under its `$id`. */
export const jsonSchema = metadataItem("jsonSchema").extend({ schema: properties });

export const patch = metadataItem("patch").extend({
  patchedItemId: z.string().min(1),
  patchedItemType: z.string().min(1),
  operation: z.enum(["override", "patch", "remove"]),
  data: z.unknown().optional(),
});
export type Patch = z.output<typeof patch>;

/** Every item that has metadata, by its `itemType`. They are listed, saved, versioned and deleted alike. */
export const definitionSchemas = {
  scope,
  segment,
  rule,
  userList,
  goal,
  campaign,
  campaignevent: campaignEvent,
  scoring,
  propertyType,
  conditionType,
  jsonSchema,
  patch,
};

export type DefinitionKind = keyof typeof definitionSchemas;
export type DefinitionOf = { [Kind in DefinitionKind]: z.output<(typeof definitionSchemas)[Kind]> };
export type Definition = DefinitionOf[DefinitionKind];

export interface DefinitionRef {
  kind: DefinitionKind;
  id: string;
}

export const isDefinitionKind = (name: string): name is DefinitionKind => Object.hasOwn(definitionSchemas, name);

/** `metadata.id` is the id; callers often give only one of it and `itemId`. */
function withBothIds(input: unknown): unknown {
  if (!isObject(input)) return input;
  const metadata = input.metadata ?? {};
  if (!isObject(metadata)) return input;
  const id = metadata.id ?? input.itemId;
  return { ...input, itemId: id, metadata: { ...metadata, id } };
}

/** The specification's table calls a rule's list `action`. */
function withActions(input: unknown): unknown {
  if (!isObject(input) || input.actions != null || !Array.isArray(input.action)) return input;
  const { action: actions, ...rest } = input;
  return { ...rest, actions };
}

export function parseDefinition<Kind extends DefinitionKind>(kind: Kind, input: unknown): DefinitionOf[Kind] {
  const schemas: { [K in DefinitionKind]: z.ZodType<DefinitionOf[K]> } = definitionSchemas;
  return parseInput(schemas[kind], withBothIds(kind === "rule" ? withActions(input) : input));
}

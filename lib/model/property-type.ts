import { z } from "zod";
import { flagField, identifier, metadataItem, stringsField } from "./item";

export const valueType = z.looseObject({
  id: identifier,
  name: z.string().nullish(),
  description: z.string().nullish(),
  tags: stringsField,
});

/** `from` is included and `to` is not; an absent end is open. */
const range = <Bound extends z.ZodType>(bound: Bound) =>
  z.looseObject({ key: z.string().nullish(), from: bound.nullish(), to: bound.nullish() });

export const numericRange = range(z.number());
export const dateRange = range(z.union([z.string(), z.number()]));
export const ipRange = range(z.string());

export const PERSONAL_IDENTIFIER_TAG = "personalIdentifierProperties";
export const CONCEALED_TAG = "concealed";

export const propertyType = metadataItem("propertyType").extend({
  type: z.string().nullish(),
  /** `profiles` or `sessions`. */
  target: z.string().nullish(),
  multivalued: flagField,
  protected: flagField,
  defaultValue: z.unknown().optional(),
  rank: z.union([z.number(), z.string()]).nullish(),
  mergeStrategy: z.string().nullish(),
  automaticMappingsFrom: stringsField,
  numericRanges: z.array(numericRange).nullish(),
  dateRanges: z.array(dateRange).nullish(),
  ipRanges: z.array(ipRange).nullish(),
  childPropertyTypes: z.array(z.looseObject({})).nullish(),
});
export type PropertyType = z.output<typeof propertyType>;

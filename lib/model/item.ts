import { z } from "zod";
import { properties } from "./json";

export const SYSTEM_SCOPE = "systemscope";
export const MAX_ID_LENGTH = 255;

export const identifier = z.string().min(1).max(MAX_ID_LENGTH);

/** A field that callers may leave out or send as null. */
export const orDefault = <Schema extends z.ZodType>(schema: Schema, fallback: () => z.output<Schema>) =>
  schema.nullish().transform((value) => value ?? fallback());

export const propertiesField = orDefault(properties, () => ({}));
export const stringsField = orDefault(z.array(z.string()), () => []);
export const flagField = orDefault(z.boolean(), () => false);

export const itemTypeField = <const Type extends string>(type: Type) =>
  z
    .literal(type)
    .nullish()
    .transform(() => type);

/** Any item, as an event's source or target. Every schema here is loose: fields it does not name are kept. */
export const item = z.looseObject({
  itemId: z.union([z.string(), z.number()]).nullish(),
  itemType: z.string().nullish(),
  scope: z.string().max(MAX_ID_LENGTH).nullish(),
  properties: properties.nullish(),
});
export type Item = z.output<typeof item>;

export const metadata = z.looseObject({
  id: identifier,
  name: z.string().nullish(),
  description: z.string().nullish(),
  scope: z.string().max(MAX_ID_LENGTH).nullish(),
  tags: stringsField,
  systemTags: stringsField,
  enabled: orDefault(z.boolean(), () => true),
  missingPlugins: flagField,
  hidden: flagField,
  readOnly: flagField,
});
export type Metadata = z.output<typeof metadata>;

/** The fields of every item that has metadata. */
export const metadataItem = <const Type extends string>(type: Type) =>
  z.looseObject({
    itemId: identifier,
    itemType: itemTypeField(type),
    scope: z.string().nullish(),
    version: z.number().nullish(),
    metadata,
  });

export const nameOf = ({ metadata }: { metadata: Pick<Metadata, "id" | "name"> }) => metadata.name || metadata.id;

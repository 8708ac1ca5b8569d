import { z } from "zod";
import { formatInstant, timeStampField } from "@/lib/model/instant";
import { isObject, type Properties } from "@/lib/model/json";

function knownFields({ shape }: z.ZodObject, value: Properties): Properties {
  const entries = Object.entries(value).flatMap(([name, field]) => {
    if (!Object.hasOwn(shape, name)) return [[name, field]];
    return field == null ? [] : [[name, toWire(shape[name], field)]];
  });
  return Object.fromEntries(entries);
}

/**
 * A value as Unomi writes it: the times of events and sessions to the second, and null fields left out. Only fields
 * that the schema names are touched, so a null among someone's properties, or in a field we do not know, stays.
 */
export function toWire(schema: z.core.$ZodType, value: unknown): unknown {
  if (schema === timeStampField && typeof value === "string") return formatInstant(value);
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return toWire(schema.unwrap(), value);
  if (schema instanceof z.ZodPipe) return toWire(schema.in instanceof z.ZodTransform ? schema.out : schema.in, value);
  if (schema instanceof z.ZodArray && Array.isArray(value)) return value.map((entry) => toWire(schema.element, entry));
  if (!isObject(value)) return value;
  if (schema instanceof z.ZodObject) return knownFields(schema, value);
  if (!(schema instanceof z.ZodRecord) || schema.valueType instanceof z.ZodUnknown) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, toWire(schema.valueType, entry)]));
}

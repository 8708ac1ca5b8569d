import { asNumber } from "@/lib/conditions/values";

export interface ValueType {
  id: string;
  name: string;
  description?: string;
  tags?: string[];
  /** Turns a value that a server sent into this type. Undefined keeps the value as it is. */
  convert?(value: unknown): unknown;
}

export function asBoolean(value: unknown): boolean {
  if (typeof value === "string") return /^(true|on|yes|1)$/i.test(value.trim());
  return typeof value === "number" ? value >= 1 : value === true;
}

export const BUILT_IN_VALUE_TYPES: ValueType[] = [
  { id: "string", name: "Text" },
  { id: "integer", name: "Whole number", convert: asNumber },
  { id: "long", name: "Large whole number", convert: asNumber },
  { id: "double", name: "Decimal number", convert: asNumber },
  { id: "boolean", name: "Yes or no", convert: asBoolean },
  { id: "date", name: "Date", description: "ISO 8601, with or without a time" },
  { id: "email", name: "Email address" },
  { id: "set", name: "Group of properties", description: "An object whose parts have property types of their own" },
];

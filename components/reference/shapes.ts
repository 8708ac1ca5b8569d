import type { ApiDocument, JsonSchema } from "@/lib/http/openapi/document";

// Reading the JSON schemas of the OpenAPI document for display.

export type Schemas = ApiDocument["components"]["schemas"];
type Schema = JsonSchema | boolean | undefined;

const nameOf = (reference: string) => reference.slice(reference.lastIndexOf("/") + 1);
const elementOf = ({ items }: JsonSchema) => (Array.isArray(items) ? items[0] : items);

/** What a value may be, null aside. */
function alternativesOf(schema: Schema): JsonSchema[] {
  if (typeof schema !== "object") return [];
  if (schema.anyOf) return schema.anyOf.flatMap(alternativesOf);
  const types = [schema.type].flat().filter((type) => type !== "null");
  return types.map((type) => ({ ...schema, type }));
}

function wordsFor(schema: JsonSchema): string {
  if (schema.$ref) return nameOf(schema.$ref);
  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(" | ");
  if (schema.type === "array") return `list of ${typeName(elementOf(schema))}`;
  const values = schema.type === "object" && !schema.properties ? typeName(schema.additionalProperties) : "any";
  return values === "any" ? String(schema.type ?? "any") : `map of ${values}`;
}

export const typeName = (schema: Schema): string =>
  [...new Set(alternativesOf(schema).map(wordsFor))].join(" | ") || "any";

export interface Field {
  name: string;
  schema: Schema;
  required: boolean;
  description?: string;
}

/** The fields of an object, or of the objects in a list or map. */
export function fieldsOf(schema: Schema, schemas: Schemas): Field[] {
  const [shape] = alternativesOf(schema);
  if (!shape) return [];
  if (shape.$ref) return fieldsOf(schemas[nameOf(shape.$ref)], schemas);
  if (!shape.properties) return fieldsOf(elementOf(shape) ?? shape.additionalProperties, schemas);
  return Object.entries(shape.properties).map(([name, field]) => ({
    name,
    schema: field,
    required: shape.required?.includes(name) ?? false,
    description: typeof field === "object" ? field.description : undefined,
  }));
}

import { z } from "zod";
import { isObject, type Properties } from "@/lib/model/json";
import type { Content, Documented, Method } from "../cxs/operation";
import { NAMED_SCHEMAS } from "./named-schemas";

export type JsonSchema = z.core.JSONSchema.JSONSchema;
type Contents = Record<string, { schema: JsonSchema }>;

export interface ApiParameter {
  name: string;
  in: "path" | "query" | "header";
  required: boolean;
  description?: string;
  schema: JsonSchema;
}

export interface ApiOperation {
  operationId: string;
  tags: string[];
  summary: string;
  description?: string;
  /** Empty where no credentials are needed. */
  security?: [];
  "x-permission"?: string;
  parameters: ApiParameter[];
  requestBody?: { content: Contents };
  responses: Record<string, { description: string; content?: Contents }>;
}

export interface ApiDocument {
  openapi: string;
  info: { title: string; version: string; description: string };
  tags: { name: string }[];
  security: Record<string, []>[];
  paths: Record<string, Partial<Record<Method, ApiOperation>>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: Record<string, Properties> };
}

const referenceTo = (name: string) => `#/components/schemas/${name}`;

/** Converts `schemas` by name. Wherever one of them holds another, it refers to it. */
function convert(schemas: Record<string, z.core.$ZodType>): Record<string, JsonSchema> {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(schemas)) registry.add(schema, { id });
  const converted = z.toJSONSchema(registry, { io: "input", unrepresentable: "any", uri: referenceTo }).schemas;
  return Object.fromEntries(
    Object.entries(converted).map(([name, { $schema: _draft, $id: _id, ...rest }]) => [name, rest]),
  );
}

function jsonSchemaOf(schema: z.core.$ZodType = z.string()): JsonSchema {
  const named = Object.entries(NAMED_SCHEMAS).find(([, candidate]) => candidate === schema);
  return named ? { $ref: referenceTo(named[0]) } : (convert({ ...NAMED_SCHEMAS, inline: schema }).inline ?? {});
}

const contentOf = ({ mediaType, schema }: Content): Contents => ({ [mediaType]: { schema: jsonSchemaOf(schema) } });
const json = (schema: z.core.$ZodType): Content => ({ mediaType: "application/json", schema });

/** Hono's `/:name{pattern}` as OpenAPI's `/{name}`. */
export const templateOf = (path: string) => path.replace(/:(\w+)(\{[^}]*\})?/g, "{$1}");

function parametersOf({ path, query, headers = {} }: Documented): ApiParameter[] {
  const text: JsonSchema = { type: "string" };
  const inPath = [...path.matchAll(/:(\w+)/g)].map(
    ([, name = ""]): ApiParameter => ({ name, in: "path", required: true, schema: text }),
  );
  const { properties = {}, required = [] } = query ? jsonSchemaOf(query) : {};
  const inQuery = Object.entries(properties).map(([name, field]): ApiParameter => {
    const { description, ...schema } = isObject(field) ? field : text;
    return { name, in: "query", required: required.includes(name), description, schema };
  });
  const inHeaders = Object.entries(headers).map(
    ([name, description]): ApiParameter => ({ name, in: "header", required: false, description, schema: text }),
  );
  return [...inPath, ...inQuery, ...inHeaders];
}

function successesOf({ returns, gives, status = 204 }: Documented): ApiOperation["responses"] {
  if (gives) return { 200: { description: "The answer", content: contentOf(gives) } };
  if (!returns) return { [status]: { description: "Done, with no body" } };
  const found = returns instanceof z.ZodOptional ? returns.unwrap() : returns;
  return {
    200: { description: "The answer", content: contentOf(json(found)) },
    ...(found !== returns && { 204: { description: "There is no such item" } }),
  };
}

function operationOf(route: Documented, tag: string): ApiOperation {
  const { method, path, summary, description, permission, body, takes = body && json(body) } = route;
  const error = (meaning: string) => ({ description: meaning, content: contentOf(json(NAMED_SCHEMAS.Error)) });
  const words = templateOf(path).replaceAll("{", "by/").match(/\w+/g) ?? [];
  return {
    operationId: [method, ...words.map((word) => word.charAt(0).toUpperCase() + word.slice(1))].join(""),
    tags: [tag],
    summary,
    description,
    ...(permission ? { "x-permission": permission } : { security: [] }),
    parameters: parametersOf(route),
    requestBody: takes && { content: contentOf(takes) },
    responses: {
      ...successesOf(route),
      ...(permission
        ? { "4XX": error("Bad input (400), no credentials (401), no permission (403) or a clash (409)") }
        : { 400: { description: "Bad input, with the reason as plain text" } }),
    },
  };
}

/** OpenAPI 3.1 for groups of routes, by the group's name. */
export function describeApi(groups: Record<string, Documented[]>, version: string): ApiDocument {
  const paths: ApiDocument["paths"] = {};
  for (const [tag, routes] of Object.entries(groups)) {
    for (const route of routes) {
      const template = templateOf(route.path);
      paths[template] = { ...paths[template], [route.method]: operationOf(route, tag) };
    }
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Portrait",
      version,
      description: "Apache Unomi's HTTP API as Portrait speaks it, and importing by script.",
    },
    tags: Object.keys(groups).map((name) => ({ name })),
    security: [{ password: [] }, { apiKey: [] }],
    paths,
    components: {
      schemas: convert(NAMED_SCHEMAS),
      securitySchemes: { password: { type: "http", scheme: "basic" }, apiKey: { type: "http", scheme: "bearer" } },
    },
  };
}

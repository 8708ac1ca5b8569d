import { Ajv2019, type ErrorObject, type ValidateFunction } from "ajv/dist/2019";
import addFormats from "ajv-formats";
import { RE2JS } from "re2js";
import { messageOf, type Problem } from "@/lib/model/errors";
import { isObject, listOf, own, type Properties } from "@/lib/model/json";
import { standInFor } from "./unomi-schemas";

/** Patterns are tried on what visitors send, so they must run in linear time. */
const linearRegExp = Object.assign(
  (pattern: string) => {
    const compiled = RE2JS.compile(RE2JS.translateRegExp(pattern));
    // Ajv tells compiled patterns apart by their text.
    return { test: (text: string) => compiled.matcher(text).find(), toString: () => pattern };
  },
  { code: "re2js" },
);

function createAjv(isScope: (id: string) => boolean): Ajv2019 {
  const ajv = new Ajv2019({
    allErrors: true,
    strict: false,
    logger: false,
    ownProperties: true,
    code: { regExp: linearRegExp },
  });
  // The library's check of "url" backtracks, and the draft has no such format.
  addFormats(ajv).addFormat("url", (text) => URL.canParse(text));
  return ajv.addKeyword({
    keyword: "validateScope",
    type: "string",
    validate: (wanted: unknown, id: string) => !wanted || isScope(id),
    error: { message: "must be a registered scope" },
  });
}

const selfOf = (schema: Properties, field: "target" | "name" | "extends") => own(schema.self, field);

export function eventTypeOf(schema: Properties): string | undefined {
  const name = selfOf(schema, "name");
  return selfOf(schema, "target") === "events" && typeof name === "string" ? name : undefined;
}

/** A schema whose `self.extends` names another becomes a part of that one. */
function withExtensions(schema: Properties, all: Properties[]): Properties {
  const extensions = all.filter((other) => other !== schema && selfOf(other, "extends") === schema.$id);
  if (extensions.length === 0) return schema;
  return { ...schema, allOf: [...listOf(schema.allOf), ...extensions.map(({ $id }) => ({ $ref: $id }))] };
}

/** The ids of the other documents that a schema refers to. */
function referencesIn(value: unknown, base: string): string[] {
  if (Array.isArray(value)) return value.flatMap((entry) => referencesIn(entry, base));
  if (!isObject(value)) return [];
  const inner = Object.values(value).flatMap((entry) => referencesIn(entry, base));
  if (typeof value.$ref !== "string") return inner;
  const [id] = (URL.canParse(value.$ref, base) ? new URL(value.$ref, base).href : value.$ref).split("#");
  return id ? [id, ...inner] : inner;
}

export interface Validators {
  /** Throws what is wrong with the schema. */
  compile(id: string): ValidateFunction | undefined;
}

/** Nothing is ever fetched: a reference leads to a schema given here, or to a stand-in until that one is saved. */
export function createValidators(schemas: Properties[], isScope: (id: string) => boolean): Validators {
  let created: Ajv2019 | undefined;
  const byId = new Map(schemas.map((schema) => [String(schema.$id), schema]));
  const added = new Set<string>();

  function add(ajv: Ajv2019, id: string): void {
    if (added.has(id) || id.startsWith("https://json-schema.org/")) return;
    // Draft 2019-09 is the only one, however the schema spells its address. An asynchronous schema would pass anything.
    const { $schema: _draft, $async: _async, ...schema } = withExtensions(byId.get(id) ?? standInFor(id), schemas);
    ajv.addSchema(schema, id);
    added.add(id);
    for (const reference of referencesIn(schema, id)) add(ajv, reference);
  }

  return {
    compile(id) {
      created ??= createAjv(isScope);
      add(created, id);
      return created.getSchema(id);
    },
  };
}

function toProblem({ instancePath, message, params }: ErrorObject): Problem {
  const steps = instancePath.split("/").slice(1);
  const path = steps.map((step) =>
    /^\d+$/.test(step) ? Number(step) : step.replaceAll("~1", "/").replaceAll("~0", "~"),
  );
  const stranger = params.unevaluatedProperty ?? params.additionalProperty;
  if (stranger !== undefined) return { path: [...path, stranger], message: "is not allowed by the schema" };
  return { path, message: message ?? "is not valid" };
}

/** What is wrong with a value. A schema that cannot be run passes nothing. */
export function problemsOf(validators: Validators, id: string, value: unknown): Problem[] {
  try {
    const validate = validators.compile(id);
    return validate?.(value) ? [] : (validate?.errors ?? []).map(toProblem);
  } catch (error) {
    return [{ path: [], message: `The schema ${id} cannot be used: ${messageOf(error)}` }];
  }
}

import type { Catalog } from "@/lib/engine/catalog/catalog";
import { formatPointer } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";
import { createValidators, eventTypeOf, problemsOf, type Validators } from "./validators";

interface EventSchemas {
  validators: Validators;
  idsByEventType: Map<string, string[]>;
}

const MAX_PROBLEMS = 20;

const compiled = new WeakMap<Catalog, EventSchemas>();

function compile(catalog: Catalog): EventSchemas {
  const schemas = catalog.list("jsonSchema").map(({ schema }) => schema);
  const idsByEventType = new Map<string, string[]>();
  for (const schema of schemas) {
    const eventType = eventTypeOf(schema);
    if (eventType) idsByEventType.set(eventType, [...(idsByEventType.get(eventType) ?? []), String(schema.$id)]);
  }
  const result = { idsByEventType, validators: createValidators(schemas, (id) => Boolean(catalog.get("scope", id))) };
  compiled.set(catalog, result);
  return result;
}

/** Why an event, as its sender wrote it, fails the schemas of its type. A type without a schema takes any event. */
export function eventProblems(catalog: Catalog, event: Properties): string[] {
  const { validators, idsByEventType } = compiled.get(catalog) ?? compile(catalog);
  const problems = (idsByEventType.get(String(event.eventType)) ?? []).flatMap((id) =>
    problemsOf(validators, id, event),
  );
  return problems.slice(0, MAX_PROBLEMS).map(({ path, message }) => `${formatPointer(path) || "event"}: ${message}`);
}

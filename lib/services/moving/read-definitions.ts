// Finds the definitions that users made in the source. What Unomi ships or generates, Portrait has in its own form.
import { dequal } from "dequal";
import { z } from "zod";
import { builtInDefinition, type Catalog } from "@/lib/engine/catalog/catalog";
import type { DefinitionKind } from "@/lib/model/definitions";
import { COMMON_EVENT_TYPES, INTERNAL_EVENT_TYPES, RESTRICTED_EVENT_TYPES } from "@/lib/model/event";
import { listOf, mergeDeep, own, type Properties, properties } from "@/lib/model/json";
import { MAX_PAGE_SIZE } from "@/lib/model/query";
import { SWITCHABLE_RULES } from "@/lib/model/switchable-rules";
import { EVERYTHING } from "./source";
import { portable, type Step } from "./step";

export interface Found {
  kind: DefinitionKind;
  id: string;
  body: Properties;
}

const items = z.array(properties);
/** Some searches answer with a page, and some with its list alone. */
export const anyList = z.union([items, z.object({ list: items }).transform(({ list }) => list)]);
export const ALL = { condition: EVERYTHING, limit: MAX_PAGE_SIZE };

const found = (kind: DefinitionKind, body: Properties): Found => ({ kind, id: String(body.itemId), body });

/** The kinds whose search gives only metadata. */
const READ_ONE_BY_ONE = {
  userList: "/lists",
  segment: "/segments",
  scoring: "/scoring",
  campaign: "/campaigns",
  goal: "/goals",
  rule: "/rules",
} as const;

async function* readOneByOne({ source, problem }: Step): AsyncGenerator<Found> {
  for (const [kind, path] of Object.entries(READ_ONE_BY_ONE) as [DefinitionKind, string][]) {
    for (const entry of (await source.read(anyList, `${path}/query`, ALL)) ?? []) {
      const id = String(entry.id);
      if (builtInDefinition(kind, id) && !SWITCHABLE_RULES.has(id)) continue;
      const body = await source.read(properties, `${path}/${encodeURIComponent(id)}`);
      if (!body) problem(kind, id, "It is listed but cannot be read");
      // A rule with linked items was generated for a goal, a campaign or a count of past events.
      else if (listOf(body.linkedItems).length === 0) yield { kind, id, body };
    }
  }
}

const UNOMI_SCHEMAS = "https://unomi.apache.org/schemas/json/";
const UNOMI_EVENTS: string[] = [...COMMON_EVENT_TYPES, ...INTERNAL_EVENT_TYPES, ...RESTRICTED_EVENT_TYPES];

/** Unomi's manual has users put the schemas of their own event types under Unomi's address too. */
function isShipped(id: string, schema: Properties): boolean {
  if (!id.startsWith(UNOMI_SCHEMAS) || own(schema.self, "extends")) return false;
  const [folder, eventType = ""] = id.slice(UNOMI_SCHEMAS.length).split("/");
  return folder !== "events" || UNOMI_EVENTS.includes(eventType);
}

async function* readSchemas({ source }: Step): AsyncGenerator<Found> {
  for (const id of (await source.read(z.array(z.string()), "/jsonSchema")) ?? []) {
    const schema = await source.read(properties, "/jsonSchema/query", id);
    if (schema && !isShipped(id, schema)) yield found("jsonSchema", { itemId: id, schema });
  }
}

async function* readConditionTypes({ source, problem }: Step, catalog: Catalog): AsyncGenerator<Found> {
  for (const { parameters, parentCondition, ...metadata } of (await source.read(items, "/definitions/conditions")) ??
    []) {
    const itemId = String(metadata.id);
    if (parentCondition) yield found("conditionType", { itemId, metadata, parameters, parentCondition });
    else if (!catalog.conditionTypes.get(itemId)) {
      problem("conditionType", itemId, "The API does not say what it means. Define it here if it is used");
    }
  }
}

async function* readPropertyTypes({ source }: Step): AsyncGenerator<Found> {
  const byTarget = await source.read(z.record(z.string(), items), "/profiles/properties");
  for (const body of Object.values(byTarget ?? {}).flat()) {
    const builtIn = portable(builtInDefinition("propertyType", String(body.itemId)) ?? {});
    const merged = portable(mergeDeep(builtIn, body));
    if (!dequal(merged, builtIn)) yield found("propertyType", merged);
  }
}

export async function* readDefinitions(step: Step, catalog: Catalog): AsyncGenerator<Found> {
  const { source } = step;
  for (const body of (await source.read(items, "/scopes")) ?? []) yield found("scope", body);
  yield* readPropertyTypes(step);
  yield* readSchemas(step);
  yield* readConditionTypes(step, catalog);
  yield* readOneByOne(step);
  for (const body of (await source.read(anyList, "/campaigns/events/query", ALL)) ?? [])
    yield found("campaignevent", body);
}

import { z } from "zod";
import { properties } from "@/lib/model/json";
import { type PropertyType, propertyType } from "@/lib/model/property-type";
import { deleteDefinition } from "@/lib/services/definitions/delete";
import { listPropertyTypes, mergePropertyType, mergePropertyTypes } from "@/lib/services/property-types";
import { typesInUse } from "@/lib/services/search/seen";
import { readJson } from "../input";
import { definitionRoutes, sentAs } from "./definitions";
import { flag, get, post, READ, READ_PEOPLE, remove, WRITE } from "./operation";
import { hasAny } from "./types";

const returns = z.array(propertyType);
const targetOf = ({ target }: PropertyType) => target || "profiles";

const byTag = (field: "tags" | "systemTags") =>
  get(
    `/profiles/properties/${field}/:tags`,
    { ...READ, summary: `List the property types that have any of these ${field}, separated by commas`, returns },
    async ({ portrait, params }) =>
      (await listPropertyTypes(portrait)).filter(({ metadata }) => hasAny(metadata[field], params.tags)),
  );

export const propertyTypes = [
  get(
    "/profiles/properties",
    { ...READ, summary: "List the property types by target", returns: z.record(z.string(), returns) },
    async ({ portrait }) => {
      const types = await listPropertyTypes(portrait);
      const targets = new Set(["profiles", "sessions", ...types.map(targetOf)]);
      return Object.fromEntries([...targets].map((name) => [name, types.filter((type) => targetOf(type) === name)]));
    },
  ),
  post(
    "/profiles/properties",
    {
      ...WRITE,
      summary: "Create a property type, or merge into one",
      takes: sentAs("propertyType"),
      returns: z.boolean(),
    },
    async ({ portrait, actor, c }) => {
      await mergePropertyType(portrait, await readJson(c), actor.name);
      return true;
    },
  ),
  post(
    "/profiles/properties/bulk",
    {
      ...WRITE,
      summary: "Save several property types: all of them, or none",
      body: z.array(properties).max(1000),
      returns: z.boolean(),
    },
    async ({ portrait, actor, body }) => {
      await mergePropertyTypes(portrait, body, actor.name);
      return true;
    },
  ),
  definitionRoutes("/profiles/properties", "propertyType", "property type").read,
  remove(
    "/profiles/properties/:id",
    { ...WRITE, summary: "Delete a property type; the values stay", returns: z.boolean() },
    async ({ portrait, params, actor }) => {
      await deleteDefinition(portrait, "propertyType", params.id, { author: actor.name });
      return true;
    },
  ),
  get(
    "/profiles/properties/targets/:target",
    { ...READ, summary: "List the property types of profiles or of sessions", returns },
    async ({ portrait, params }) =>
      (await listPropertyTypes(portrait)).filter((type) => targetOf(type) === params.target),
  ),
  byTag("tags"),
  byTag("systemTags"),
  get(
    "/profiles/properties/mappings/:name",
    {
      ...READ,
      summary: "Name the property that a field of this name is copied to",
      description: "The answer is the bare id, without quotes, or 204 when no type maps the name.",
      gives: { mediaType: "text/plain" },
    },
    async ({ portrait, params, c }) => {
      const type = (await listPropertyTypes(portrait)).find((each) => each.automaticMappingsFrom.includes(params.name));
      return type ? c.text(type.itemId) : c.body(null, 204);
    },
  ),
  get(
    "/profiles/existingProperties",
    {
      ...READ_PEOPLE,
      summary: "List the property types with a tag that stored items have values for",
      query: z.object({
        tag: z.string().min(1),
        itemType: z.string().min(1),
        isSystemTag: flag("Looks among the system tags"),
      }),
      returns,
    },
    async ({ portrait, query, signal }) => {
      const field = query.isSystemTag ? "systemTags" : "tags";
      const tagged = (await listPropertyTypes(portrait)).filter(({ metadata }) => hasAny(metadata[field], query.tag));
      return typesInUse(portrait, query.itemType, tagged, signal);
    },
  ),
];

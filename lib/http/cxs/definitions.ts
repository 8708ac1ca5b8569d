import type { Context } from "hono";
import { z } from "zod";
import { listed } from "@/lib/db/search/collections";
import { type Definition, type DefinitionKind, definitionSchemas } from "@/lib/model/definitions";
import { metadata } from "@/lib/model/item";
import { mapList, paging, partialList, query } from "@/lib/model/query";
import { deleteDefinition } from "@/lib/services/definitions/delete";
import { saveDefinition } from "@/lib/services/definitions/save";
import { listDefinitions, readDefinition, searchDefinitions } from "@/lib/services/search/definitions";
import { listPage } from "@/lib/services/search/search";
import { readJson } from "../input";
import type { Env } from "../routes";
import { get, post, READ, remove, WRITE } from "./operation";

export const metadataOf = (definition: Definition) => definition.metadata;

/** A definition as it is sent: `metadata.id` is enough of an id. */
export function sentAs(kind: DefinitionKind) {
  const schema: z.ZodObject = definitionSchemas[kind];
  return { mediaType: "application/json", schema: schema.partial({ itemId: true }) };
}

export const saveFromBody =
  (kind: DefinitionKind) =>
  async ({ c }: { c: Context<Env> }) =>
    saveDefinition(c.var.portrait, kind, await readJson(c), { author: c.var.actor.name });

/** The routes that kinds of definition share. Each resource picks those that Unomi gives it. */
export function definitionRoutes(path: string, kind: DefinitionKind, noun: string) {
  const schema: z.ZodType = definitionSchemas[kind];
  const one: `${string}/:id` = `${path}/:id`;
  return {
    list: get(path, { ...READ, summary: `List every ${noun}'s metadata`, returns: z.array(metadata) }, async (call) =>
      (await listDefinitions(call.portrait, kind)).map(metadataOf),
    ),

    listPage: get(
      path,
      { ...READ, summary: `List a page of ${noun} metadata`, query: paging, returns: z.array(metadata) },
      async ({ portrait, query }) => {
        const page = await listPage(portrait, listed(await listDefinitions(portrait, kind)), query);
        return page.list.map(metadataOf);
      },
    ),

    save: post(path, { ...WRITE, summary: `Create or replace a ${noun}`, takes: sentAs(kind) }, saveFromBody(kind)),

    read: get(one, { ...READ, summary: `Read a ${noun}`, returns: schema.optional() }, ({ portrait, params }) =>
      readDefinition(portrait, kind, params.id),
    ),

    delete: remove(one, { ...WRITE, summary: `Delete a ${noun}` }, ({ portrait, params, actor }) =>
      deleteDefinition(portrait, kind, params.id, { author: actor.name }),
    ),

    query: post(
      `${path}/query`,
      { ...READ, summary: `Search ${noun} metadata`, body: query, returns: partialList(metadata) },
      async ({ portrait, body }) => mapList(await searchDefinitions(portrait, kind, body), metadataOf),
    ),

    /** Goals and campaigns answer with the list alone. */
    queryBare: post(
      `${path}/query`,
      { ...READ, summary: `Search ${noun} metadata`, body: query, returns: z.array(metadata) },
      async ({ portrait, body }) => (await searchDefinitions(portrait, kind, body)).list.map(metadataOf),
    ),
  };
}

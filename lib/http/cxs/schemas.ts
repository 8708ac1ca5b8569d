import type { Context } from "hono";
import { z } from "zod";
import { properties, storableText } from "@/lib/model/json";
import { deleteSchema, saveSchema, schemaDocument, validateEvents } from "@/lib/services/schemas/register";
import { listDefinitions, readDefinition } from "@/lib/services/search/definitions";
import { readText } from "../input";
import type { Env } from "../routes";
import { get, post, READ, WRITE } from "./operation";

const MAX_EVENTS = 1000;

const idAsText = { mediaType: "text/plain", schema: z.string().describe("The schema's $id") };
const errors = z.array(z.object({ error: z.string() }));

/** Some clients send the id as a JSON string. */
const readId = async (c: Context<Env>) =>
  storableText(await readText(c))
    .trim()
    .replace(/^"(.*)"$/, "$1");

export const schemas = [
  get(
    "/jsonSchema",
    { ...READ, summary: "List the ids of the JSON schemas", returns: z.array(z.string()) },
    async (call) => (await listDefinitions(call.portrait, "jsonSchema")).map(({ itemId }) => itemId),
  ),
  post(
    "/jsonSchema",
    {
      ...WRITE,
      summary: "Create or replace a JSON schema",
      description: "Draft 2019-09. Once an event type has a schema, events that fail it are refused.",
      body: schemaDocument,
      status: 200,
    },
    ({ portrait, body, actor }) => saveSchema(portrait, body, actor.name),
  ),
  post(
    "/jsonSchema/query",
    { ...READ, summary: "Read a JSON schema", takes: idAsText, returns: properties.optional() },
    async ({ portrait, c }) => (await readDefinition(portrait, "jsonSchema", await readId(c)))?.schema,
  ),
  post(
    "/jsonSchema/delete",
    { ...WRITE, summary: "Delete a JSON schema", takes: idAsText, returns: z.boolean() },
    async ({ portrait, actor, c }) => deleteSchema(portrait, await readId(c), actor.name),
  ),
  post(
    "/jsonSchema/validateEvent",
    { ...READ, summary: "List what is wrong with an event", body: properties, returns: errors },
    async ({ portrait, body }) => Object.values(await validateEvents(portrait, [body])).flat(),
  ),
  post(
    "/jsonSchema/validateEvents",
    {
      ...READ,
      summary: "List what is wrong with events, by event type",
      body: z.array(properties).max(MAX_EVENTS),
      returns: z.record(z.string(), errors),
    },
    ({ portrait, body }) => validateEvents(portrait, body),
  ),
];

import { listed } from "@/lib/db/search/collections";
import { parseInput } from "@/lib/model/errors";
import { personaInput, personaWithSessionsInput, personaWithSessions as withSessions } from "@/lib/model/persona";
import { persona } from "@/lib/model/profile";
import { paging, partialList, query } from "@/lib/model/query";
import { personaSession } from "@/lib/model/session";
import {
  deletePersona,
  getPersona,
  listPersonas,
  personaWithSessions,
  savePersona,
} from "@/lib/services/personas/personas";
import { listPage, search } from "@/lib/services/search/search";
import { get, post, put, READ, remove, WRITE } from "./operation";

export const personas = [
  post(
    "/profiles/personas",
    { ...WRITE, summary: "Create or replace a persona", body: personaInput, returns: persona },
    async ({ portrait, body }) => (await savePersona(portrait, body)).persona,
  ),
  put(
    "/profiles/personas/:id",
    { ...WRITE, summary: "Create a blank persona", returns: persona },
    async ({ portrait, params }) =>
      (await savePersona(portrait, parseInput(personaInput, { itemId: params.id }))).persona,
  ),
  get("/profiles/personas/:id", { ...READ, summary: "Read a persona", returns: persona.optional() }, (call) =>
    getPersona(call.portrait, call.params.id),
  ),
  remove("/profiles/personas/:id", { ...WRITE, summary: "Delete a persona and its sessions" }, (call) =>
    deletePersona(call.portrait, call.params.id),
  ),
  post(
    "/profiles/personas/search",
    { ...READ, summary: "Search personas", body: query, returns: partialList(persona) },
    async ({ portrait, body }) => search(portrait, listed(await listPersonas(portrait)), body),
  ),
  get(
    "/profiles/personas/:id/sessions",
    { ...READ, summary: "List a persona's sessions", query: paging, returns: partialList(personaSession) },
    async ({ portrait, params, query }) =>
      listPage(portrait, listed((await personaWithSessions(portrait, params.id))?.sessions ?? []), query),
  ),
  get(
    "/profiles/personasWithSessions/:id",
    { ...READ, summary: "Read a persona with its sessions, the latest first", returns: withSessions.optional() },
    ({ portrait, params }) => personaWithSessions(portrait, params.id),
  ),
  post(
    "/profiles/personasWithSessions",
    {
      ...WRITE,
      summary: "Save a persona with sessions",
      description: "Missing ids are generated. Sessions saved earlier stay.",
      body: personaWithSessionsInput,
      returns: withSessions,
    },
    ({ portrait, body }) => savePersona(portrait, body.persona, body.sessions),
  ),
];

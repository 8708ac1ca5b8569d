import { z } from "zod";
import { sessions as allSessions, eventsOfSession, sessionsOf } from "@/lib/db/search/collections";
import { event } from "@/lib/model/event";
import { paging, partialList, query, searchText } from "@/lib/model/query";
import { session } from "@/lib/model/session";
import { saveSentSession, sentSession } from "@/lib/services/profiles/sent-session";
import { findSession, ownerOf } from "@/lib/services/search/people";
import { listPage, search } from "@/lib/services/search/search";
import { get, post, READ_PEOPLE, WRITE_PEOPLE } from "./operation";

const searchedPage = paging.extend({ q: searchText });
const eventTypes = z
  .union([z.string(), z.array(z.string())])
  .optional()
  .describe("Repeat it for several");

export const sessions = [
  get(
    "/profiles/:id/sessions",
    { ...READ_PEOPLE, summary: "List a person's sessions", query: searchedPage, returns: partialList(session) },
    async ({ portrait, params, query, signal }) =>
      listPage(portrait, sessionsOf(await ownerOf(portrait, params.id)), query, signal),
  ),
  get(
    "/profiles/sessions/:id",
    { ...READ_PEOPLE, summary: "Read a session", returns: session.optional() },
    ({ portrait, params }) => findSession(portrait, params.id),
  ),
  post(
    "/profiles/sessions/:id",
    {
      ...WRITE_PEOPLE,
      summary: "Create or replace a session",
      description: "The body's itemId counts, not the id in the path.",
      body: sentSession,
      returns: session,
    },
    ({ portrait, body }) => saveSentSession(portrait, body),
  ),
  get(
    "/profiles/sessions/:id/events",
    {
      ...READ_PEOPLE,
      summary: "List a session's events",
      query: searchedPage.extend({ eventTypes }),
      returns: partialList(event),
    },
    ({ portrait, params, query, signal }) => {
      const types = [query.eventTypes ?? []].flat().filter(Boolean);
      return listPage(portrait, eventsOfSession(params.id, types), query, signal);
    },
  ),
  post(
    "/profiles/search/sessions",
    { ...READ_PEOPLE, summary: "Search sessions", body: query, returns: partialList(session) },
    ({ portrait, body, signal }) => search(portrait, allSessions, body, signal),
  ),
];

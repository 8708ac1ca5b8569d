import { z } from "zod";
import { events as allEvents, eventWithId } from "@/lib/db/search/collections";
import { event } from "@/lib/model/event";
import { partialList, query } from "@/lib/model/query";
import { search } from "@/lib/services/search/search";
import { knownEventTypes } from "@/lib/services/search/seen";
import { get, post, READ_PEOPLE } from "./operation";

export const events = [
  post(
    "/events/search",
    { ...READ_PEOPLE, summary: "Search events", body: query, returns: partialList(event) },
    ({ portrait, body, signal }) => search(portrait, allEvents, body, signal),
  ),
  get(
    "/events/:id",
    { ...READ_PEOPLE, summary: "Read an event", returns: event.optional() },
    async ({ portrait, params }) => (await search(portrait, eventWithId(params.id), { offset: 0, limit: 1 })).list[0],
  ),
  get(
    "/events/types",
    { ...READ_PEOPLE, summary: "List the event types, built in or seen", returns: z.array(z.string()) },
    ({ portrait, signal }) => knownEventTypes(portrait, signal),
  ),
];

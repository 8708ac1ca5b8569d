import type { Context } from "hono";
import { z } from "zod";
import { identifier } from "@/lib/model/item";
import { anonymisePerson, emptyProfile, erasePerson } from "@/lib/services/privacy/forget";
import {
  browsesAnonymously,
  filterEventTypes,
  filteredEventTypes,
  removeProperty,
  startAnonymousBrowsing,
  stopAnonymousBrowsing,
} from "@/lib/services/privacy/preferences";
import type { Env } from "../routes";
import { ERASE_PEOPLE, flag, get, post, READ_PEOPLE, remove, WRITE_PEOPLE } from "./operation";

export const erasure = z.object({
  withData: flag("Erases the person; their sessions and events stay, as nobody's and without identifiers"),
  purgeAll: flag("Erases the person with their sessions and events"),
});

/** Whether the caller asked for either kind of erasure. */
export async function eraseIfAsked(c: Context<Env>, id: string, { withData, purgeAll }: z.output<typeof erasure>) {
  if (!withData && !purgeAll) return false;
  await erasePerson(c.var.portrait, id, { keepHistory: !purgeAll });
  c.set("audited", { action: "Erased a person", detail: purgeAll ? undefined : "Their events stay, as nobody’s" });
  return true;
}

const anonymise = post(
  "/privacy/profiles/:id/anonymize",
  { ...ERASE_PEOPLE, summary: "Remove a person's identifiers from their profile, sessions, events and logs" },
  ({ portrait, params }) => anonymisePerson(portrait, params.id),
);

const eventTypes = z.array(identifier).max(1000);

export const privacy = [
  remove(
    "/privacy/profiles/:id",
    {
      ...ERASE_PEOPLE,
      summary: "Empty a profile, or erase the person",
      description: "With neither parameter the profile is emptied, and its aliases, sessions and events stay.",
      query: erasure,
      status: 200,
    },
    async ({ portrait, params, query, c }) => {
      if (!(await eraseIfAsked(c, params.id, query))) await emptyProfile(portrait, params.id);
    },
  ),
  anonymise,
  { ...anonymise, path: "/profiles/:id/anonymize", summary: "The same, at the address in Unomi's manual" },
  get(
    "/privacy/profiles/:id/anonymousBrowsing",
    { ...READ_PEOPLE, summary: "Say whether a person browses anonymously", returns: z.boolean() },
    ({ portrait, params }) => browsesAnonymously(portrait, params.id),
  ),
  post(
    "/privacy/profiles/:id/anonymousBrowsing",
    {
      ...ERASE_PEOPLE,
      summary: "Store a person's sessions and events without their id from now on",
      query: z.object({ anonymizePastBrowsing: flag("Does the same to those already stored") }),
      status: 200,
    },
    ({ portrait, params, query }) =>
      startAnonymousBrowsing(portrait, params.id, { includePast: query.anonymizePastBrowsing }),
  ),
  remove(
    "/privacy/profiles/:id/anonymousBrowsing",
    { ...WRITE_PEOPLE, summary: "End anonymous browsing", status: 200 },
    ({ portrait, params }) => stopAnonymousBrowsing(portrait, params.id),
  ),
  get(
    "/privacy/profiles/:id/eventFilters",
    { ...READ_PEOPLE, summary: "List the event types that are dropped for a person", returns: eventTypes.optional() },
    ({ portrait, params }) => filteredEventTypes(portrait, params.id),
  ),
  post(
    "/privacy/profiles/:id/eventFilters",
    { ...WRITE_PEOPLE, summary: "Set the event types that are dropped for a person", body: eventTypes, status: 200 },
    ({ portrait, params, body }) => filterEventTypes(portrait, params.id, body),
  ),
  remove(
    "/privacy/profiles/:id/properties/:name",
    { ...WRITE_PEOPLE, summary: "Remove one property from a profile", status: 200 },
    ({ portrait, params }) => removeProperty(portrait, params.id, params.name),
  ),
];

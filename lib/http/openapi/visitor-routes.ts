import { z } from "zod";
import { condition } from "@/lib/model/condition";
import {
  type ContextResponse,
  collectorRequest,
  content,
  contextRequest,
  personalization,
  visitorQuery,
} from "@/lib/model/context";
import { eventInput } from "@/lib/model/event";
import { properties } from "@/lib/model/json";
import { consent } from "@/lib/model/profile";
import type { Contract, Documented } from "../cxs/operation";
import { OWN_PROFILE_PATHS } from "../visitor/own-profile";

// The routes read these lists entry by entry, so their own schemas leave the entries open.
const events = z.array(eventInput);
const sentForContext = contextRequest.extend({
  events: events.optional(),
  filters: z.array(content).optional(),
  personalizations: z.array(personalization).optional(),
});

const ids = z.array(z.string());
const result = z.object({
  contentIds: ids,
  additionalResultInfos: z.object({ inControlGroup: z.boolean().optional() }),
});
const answers = {
  sessionId: z.string(),
  processedEvents: z.int(),
  profileProperties: properties,
  sessionProperties: properties,
  profileSegments: ids,
  profileScores: z.record(z.string(), z.number()),
  filteringResults: z.record(z.string(), z.boolean()),
  personalizations: z.record(z.string(), ids),
  personalizationResults: z.record(z.string(), result),
  trackedConditions: z.array(condition),
  anonymousBrowsing: z.boolean(),
  consents: z.record(z.string(), consent),
} satisfies { [Field in Exclude<keyof ContextResponse, "profileId">]: z.ZodType<ContextResponse[Field]> };

const headers = { "X-Unomi-Peer": "A peer key, which allows login and updateProperties events, and timestamp" };
const script = { mediaType: "text/javascript" };

/** Each answers to POST with the request as its body, and to GET with the request in `payload`. */
function bothMethods(path: string, { query = visitorQuery, ...contract }: Contract): Documented[] {
  const description = "Also answers without the /cxs prefix, and takes a body of any content type.";
  const payload = z.string().optional().describe("What POST takes as its body");
  return [
    { ...contract, method: "post", path, description, headers, query },
    { ...contract, method: "get", path, description, headers, query: query.extend({ payload }), body: undefined },
  ];
}

export const visitorRoutes: Documented[] = [
  ...bothMethods("/cxs/context.json", {
    summary: "Send events and read what is known of the visitor",
    body: sentForContext,
    returns: z.object(answers).partial().extend({ profileId: z.string() }),
  }),
  ...bothMethods("/cxs/context.js", {
    summary: "The same, as a script that sets cxs",
    body: sentForContext,
    gives: script,
  }),
  ...bothMethods("/cxs/eventcollector", {
    summary: "Send events",
    query: visitorQuery.pick({ sessionId: true, timestamp: true }),
    body: collectorRequest.extend({ events }),
    returns: z.object({ updated: z.int().describe("The sum of 2 if the session changed and 4 if the profile did") }),
  }),
  ...OWN_PROFILE_PATHS.map(
    (path): Documented => ({
      method: "get",
      path: `/cxs${path}`,
      summary: "Download one's own properties",
      description: "Needs the profile cookie. The formats are json, csv, yaml and text.",
      query: z.object({ vertical: z.string().optional().describe("For csv: a row for each property") }),
      gives: { mediaType: "*/*" },
    }),
  ),
  { method: "get", path: "/tracker/portrait.js", summary: "Load the script that tracks a site", gives: script },
  { method: "get", path: "/tracker/unomi-web-tracker.js", summary: "Load Apache Unomi's web tracker", gives: script },
  { method: "get", path: "/tracker/unomi-web-tracker.min.js", summary: "The same, minified", gives: script },
];

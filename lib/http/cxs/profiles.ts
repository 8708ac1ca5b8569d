import { z } from "zod";
import { profiles as allProfiles } from "@/lib/db/search/collections";
import { parseInput, within } from "@/lib/model/errors";
import { metadata } from "@/lib/model/item";
import { parseJson } from "@/lib/model/json";
import { profile, profileInput } from "@/lib/model/profile";
import { partialList, query } from "@/lib/model/query";
import { deletePersona } from "@/lib/services/personas/personas";
import { batchUpdate, updateMatching } from "@/lib/services/profiles/batch-update";
import { deleteProfiles, saveProfile } from "@/lib/services/profiles/save";
import { exportMatches } from "@/lib/services/search/export";
import { currentSegments, findProfile } from "@/lib/services/search/people";
import { count, search } from "@/lib/services/search/search";
import { download } from "../downloads";
import { metadataOf } from "./definitions";
import { ERASE_PEOPLE, flag, get, post, READ_PEOPLE, remove, WRITE_PEOPLE } from "./operation";
import { eraseIfAsked, erasure } from "./privacy";

const EXPORT = {
  permission: "profiles:export",
  summary: "Download the matching profiles as CSV",
  description: "Columns are split by semicolons. A limit of -1 gives them all, however many.",
  gives: { mediaType: "text/csv" },
} as const;

export const profiles = [
  post(
    "/profiles",
    {
      ...WRITE_PEOPLE,
      summary: "Create a profile, or merge into one",
      description:
        "Objects merge at every depth, lists are replaced and null removes. Segments and scores are worked out.",
      body: profileInput,
      returns: profile,
    },
    ({ portrait, body }) => saveProfile(portrait, body),
  ),
  get(
    "/profiles/:id",
    { ...READ_PEOPLE, summary: "Read a profile by its id or an alias", returns: profile.optional() },
    ({ portrait, params }) => findProfile(portrait, params.id),
  ),
  remove(
    "/profiles/:id",
    {
      ...ERASE_PEOPLE,
      summary: "Delete a profile and its aliases",
      description: "With no parameter, its sessions, events and logs stay.",
      query: erasure.extend({ persona: flag("Deletes the persona with this id instead") }),
    },
    async ({ portrait, params: { id }, query, c }) => {
      if (query.persona) {
        await deletePersona(portrait, id);
        c.set("audited", { category: "change", action: "Deleted a persona" });
      } else if (!(await eraseIfAsked(c, id, query))) await deleteProfiles(portrait, [id]);
    },
  ),
  post(
    "/profiles/search",
    { ...READ_PEOPLE, summary: "Search profiles", body: query, returns: partialList(profile) },
    ({ portrait, body, signal }) => search(portrait, allProfiles, body, signal),
  ),
  get("/profiles/count", { ...READ_PEOPLE, summary: "Count all profiles", returns: z.int() }, ({ portrait, signal }) =>
    count(portrait, allProfiles, {}, signal),
  ),
  get(
    "/profiles/:id/segments",
    { ...READ_PEOPLE, summary: "List the segments that a person matches now", returns: z.array(metadata) },
    async ({ portrait, params }) => (await currentSegments(portrait, params.id)).map(metadataOf),
  ),
  post("/profiles/export", { ...EXPORT, body: query }, async ({ portrait, body, signal, c }) =>
    download(c, "profiles.csv", await exportMatches(portrait, body, signal)),
  ),
  get(
    "/profiles/export",
    { ...EXPORT, query: z.object({ query: z.string().optional().describe("A Query, as JSON") }) },
    async ({ portrait, query: given, signal, c }) => {
      const asked = within(["query"], () => parseInput(query, parseJson(given.query || "{}")));
      return download(c, "profiles.csv", await exportMatches(portrait, asked, signal));
    },
  ),
  post(
    "/profiles/batchProfilesUpdate",
    {
      ...WRITE_PEOPLE,
      summary: "Set a value on every matching profile",
      description: "Segments and scores follow, and no rule runs.",
      body: batchUpdate,
    },
    ({ portrait, body }) => updateMatching(portrait, body),
  ),
];

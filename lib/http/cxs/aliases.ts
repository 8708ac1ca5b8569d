import type { Context } from "hono";
import { aliasesOf } from "@/lib/db/search/collections";
import { DEFAULT_CLIENT_ID, profileAlias } from "@/lib/model/profile";
import { paging, partialList } from "@/lib/model/query";
import { addAlias, removeAlias } from "@/lib/services/profiles/aliases";
import { ownerOf } from "@/lib/services/search/people";
import { listPage } from "@/lib/services/search/search";
import { get, post, READ_PEOPLE, remove, WRITE_PEOPLE } from "./operation";

const headers = { "X-Unomi-ClientId": `The system that the alias belongs to; ${DEFAULT_CLIENT_ID} by default` };
const clientOf = (c: Context) => c.req.header("X-Unomi-ClientId") || DEFAULT_CLIENT_ID;

export const aliases = [
  get(
    "/profiles/:id/aliases",
    { ...READ_PEOPLE, summary: "List a profile's other ids", query: paging, returns: partialList(profileAlias) },
    async ({ portrait, params, query }) => listPage(portrait, aliasesOf(await ownerOf(portrait, params.id)), query),
  ),
  post(
    "/profiles/:id/aliases/:alias",
    {
      ...WRITE_PEOPLE,
      summary: "Give a profile another id",
      description: "Whoever knows an alias can read the profile through context.json, so it must not be guessable.",
      headers,
    },
    ({ portrait, params, c }) => addAlias(portrait, params.id, params.alias, clientOf(c)),
  ),
  remove(
    "/profiles/:id/aliases/:alias",
    { ...WRITE_PEOPLE, summary: "Delete an alias that the same client made", headers },
    ({ portrait, params, c }) => removeAlias(portrait, params.id, params.alias, clientOf(c)),
  ),
];

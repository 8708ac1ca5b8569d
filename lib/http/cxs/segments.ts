import { z } from "zod";
import { membersOf } from "@/lib/db/search/collections";
import { profile } from "@/lib/model/profile";
import { paging, partialList } from "@/lib/model/query";
import { currentSegments } from "@/lib/services/search/people";
import { count, listPage } from "@/lib/services/search/search";
import { classifierRoutes } from "./classifiers";
import { get, READ_PEOPLE } from "./operation";

export const segments = [
  ...classifierRoutes("/segments", "segment", "segment"),
  get(
    "/segments/:id/match",
    { ...READ_PEOPLE, summary: "List a segment's members", query: paging, returns: partialList(profile) },
    ({ portrait, params, query, signal }) => listPage(portrait, membersOf(params.id), query, signal),
  ),
  get(
    "/segments/:id/count",
    { ...READ_PEOPLE, summary: "Count a segment's members", returns: z.int() },
    ({ portrait, params, signal }) => count(portrait, membersOf(params.id), {}, signal),
  ),
  get(
    "/segments/:id/match/:profileId",
    { ...READ_PEOPLE, summary: "Test whether a person is in a segment", returns: z.boolean() },
    async ({ portrait, params }) =>
      (await currentSegments(portrait, params.profileId)).some(({ itemId }) => itemId === params.id),
  ),
];

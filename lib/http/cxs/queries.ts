import { z } from "zod";
import { condition } from "@/lib/model/condition";
import { aggregateQuery, METRICS } from "@/lib/model/query";
import { aggregateItems, measureItems } from "@/lib/services/search/aggregates";
import { collectionOf } from "@/lib/services/search/item-types";
import { count } from "@/lib/services/search/search";
import { flag, get, post, READ_PEOPLE } from "./operation";

const numbers = z.record(z.string(), z.number());
const ITEM_TYPES = "The item type is profile, session, event, profileAlias, persona or a kind of definition.";
const BUCKETS = `${ITEM_TYPES} Beside the buckets stand _filtered (all that match), _missing (those without a value)`;

export const queries = [
  post(
    "/query/:itemType/count",
    {
      ...READ_PEOPLE,
      summary: "Count the items that match a condition",
      description: ITEM_TYPES,
      query: z.object({ validate: flag("Has no effect: a bad condition is always refused") }),
      body: condition,
      returns: z.int(),
    },
    async ({ portrait, params, body, signal }) =>
      count(portrait, await collectionOf(portrait, params.itemType), { condition: body, conditionAt: [] }, signal),
  ),
  get(
    "/query/:itemType/:path",
    { ...READ_PEOPLE, summary: "Count items by their value at a path", description: `${BUCKETS}.`, returns: numbers },
    async ({ portrait, params, signal }) => {
      const request = { property: params.path, withAll: false };
      return aggregateItems(portrait, await collectionOf(portrait, params.itemType), request, signal);
    },
  ),
  post(
    "/query/:itemType/:path",
    {
      ...READ_PEOPLE,
      summary: "Count matching items by value, period or range",
      description: `${BUCKETS} and _all (every item of the type).`,
      query: z.object({ optimizedQuery: flag("Leaves _all out") }),
      body: aggregateQuery,
      returns: numbers,
    },
    async ({ portrait, params, query, body, signal }) => {
      const request = { ...body, property: params.path, withAll: !query.optimizedQuery };
      return aggregateItems(portrait, await collectionOf(portrait, params.itemType), request, signal);
    },
  ),
  post(
    "/query/:itemType/:path/:metrics{.+}",
    {
      ...READ_PEOPLE,
      summary: "Sum up the values of matching items",
      description: `The metrics are any of ${METRICS.join(", ")}, joined by slashes. card counts distinct values.`,
      body: condition,
      returns: numbers,
    },
    async ({ portrait, params, body, signal }) => {
      const request = { condition: body, conditionAt: [], property: params.path, names: params.metrics.split("/") };
      return measureItems(portrait, await collectionOf(portrait, params.itemType), request, signal);
    },
  ),
];

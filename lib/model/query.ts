import { z } from "zod";
import { condition } from "./condition";
import { orDefault, propertiesField } from "./item";
import { dateRange, ipRange, numericRange } from "./property-type";

export const MAX_PAGE_SIZE = 10_000;
export const MAX_BUCKETS = 5000;
const MAX_RANGES = 200;

/** A whole number, also as text: query strings have nothing else, and some clients quote numbers in JSON too. */
const count = (least: number, fallback: number) =>
  z.preprocess(
    (input) => (typeof input === "string" && /^-?\d+$/.test(input) ? Number(input) : input),
    orDefault(z.int().min(least), () => fallback),
  );

const offset = count(0, 0).describe("How many items to skip");
const pageSize = (fallback: number) =>
  count(-1, fallback).describe(`${fallback} by default and ${MAX_PAGE_SIZE} at most, which -1 also asks for`);
const sortOrder = z
  .string()
  .nullish()
  .describe("Comma-separated path, path:asc or path:desc; geo:path:lat:lon[:desc] sorts by distance");
export const searchText = z.string().max(1000).nullish().describe("Words that must all occur in the item's values");

export const query = z.object({
  condition: condition.nullish().describe("Everything matches when there is none"),
  text: searchText,
  offset,
  limit: pageSize(10),
  sortby: sortOrder,
  forceRefresh: z.boolean().nullish().describe("Has no effect: a search always sees what has been saved"),
  scrollTimeValidity: z.string().nullish().describe("Any value, such as 10m, starts a scroll. Scrolls never expire"),
  scrollIdentifier: z.string().nullish().describe("Continues a scroll; every other field is then ignored"),
});
export type Query = z.output<typeof query>;

export const paging = z.object({ offset, size: pageSize(50), sort: sortOrder });
export type Paging = z.output<typeof paging>;

export const partialList = <Item extends z.ZodType>(item: Item) =>
  z.object({
    list: z.array(item),
    offset: z.int(),
    pageSize: z.int().describe("The page size in force, not the length of the list"),
    totalSize: z.int(),
    totalSizeRelation: z.literal("EQUAL"),
    scrollIdentifier: z.string().optional().describe("While scrolling, on every page that is not empty"),
    scrollTimeValidity: z.string().optional(),
  });
export type PartialList<Item> = z.output<ReturnType<typeof partialList<z.ZodType<Item>>>>;

export const mapList = <From, To>(page: PartialList<From>, convert: (item: From) => To): PartialList<To> => ({
  ...page,
  list: page.list.map(convert),
});

export const aggregate = z.object({
  type: z
    .enum(["terms", "date", "numericRange", "dateRange", "ipRange"])
    .nullish()
    .describe("Without one, each distinct value is a bucket"),
  property: z.string().nullish(),
  parameters: propertiesField.describe("For dates: interval (1h, 1d, 1w, 1M, 1q, 1y) and format (yyyy-MM-dd)"),
  numericRanges: z.array(numericRange).max(MAX_RANGES).nullish(),
  dateRanges: z.array(dateRange).max(MAX_RANGES).nullish(),
  ipRanges: z.array(ipRange).max(MAX_RANGES).nullish(),
});
export type Aggregate = z.output<typeof aggregate>;

export const aggregateQuery = z.object({ condition: condition.nullish(), aggregate: aggregate.nullish() });
export type AggregateQuery = z.output<typeof aggregateQuery>;

export const METRICS = ["sum", "avg", "min", "max", "count", "card"] as const;
export type Metric = (typeof METRICS)[number];

import type { Collection } from "@/lib/db/search/collections";
import { fitsKeys, sortKeys } from "@/lib/db/search/order";
import { countItems, readBatches, readPage } from "@/lib/db/search/page";
import { within } from "@/lib/model/errors";
import { MAX_PAGE_SIZE, type Paging, type PartialList, type Query } from "@/lib/model/query";
import type { Portrait } from "../portrait";
import { formatScroll, parseScroll, unknownScroll } from "./scroll";
import { type Criteria, selectItems } from "./selection";
import { parseSorts, parseWords } from "./terms";

async function prepare<Item>(portrait: Portrait, collection: Collection<Item>, query: Query, now?: number) {
  const selection = await selectItems(portrait, collection, { ...query, now });
  const sorts = within(["sortby"], () => parseSorts(query.sortby ?? ""));
  return { selection, keys: sortKeys(selection, sorts) };
}

/** One page of the items that match, with their true total. */
export async function search<Item>(
  portrait: Portrait,
  collection: Collection<Item>,
  asked: Query,
  signal?: AbortSignal,
): Promise<PartialList<Item>> {
  const scroll = asked.scrollIdentifier ? parseScroll(asked.scrollIdentifier) : undefined;
  const query = scroll?.query ?? asked;
  const { selection, keys } = await prepare(portrait, collection, query, scroll?.now);
  if (scroll && !fitsKeys(scroll.after, keys)) throw unknownScroll();

  const db = portrait.db.bounded({ signal });
  const { offset, limit, scrollTimeValidity } = query;
  const pageSize = limit < 0 ? MAX_PAGE_SIZE : Math.min(limit, MAX_PAGE_SIZE);
  const { items, last } = await readPage(db, selection, { keys, size: pageSize, start: scroll?.after ?? offset });
  const end = offset + items.length;
  const endIsKnown = items.length < pageSize && (items.length > 0 || offset === 0);
  const total = scroll?.total ?? (endIsKnown ? end : await countItems(db, selection));

  const page = { list: items, offset, pageSize, totalSize: total, totalSizeRelation: "EQUAL" } as const;
  if (!scrollTimeValidity || !last) return page;
  const next = { query: { ...query, offset: end }, now: selection.moment.now, total, after: last };
  return { ...page, scrollIdentifier: formatScroll(next), scrollTimeValidity };
}

/** A search as a query string asks for it. */
export function listPage<Item>(
  portrait: Portrait,
  collection: Collection<Item>,
  { offset, size, sort, q }: Paging & { q?: string | null },
  signal?: AbortSignal,
): Promise<PartialList<Item>> {
  within(["sort"], () => parseSorts(sort ?? ""));
  within(["q"], () => parseWords(q ?? ""));
  return search(portrait, collection, { offset, limit: size, sortby: sort, text: q }, signal);
}

export async function count(
  portrait: Portrait,
  collection: Collection<unknown>,
  criteria?: Criteria,
  signal?: AbortSignal,
) {
  return countItems(portrait.db.bounded({ signal }), await selectItems(portrait, collection, criteria));
}

export const EVERYTHING: Query = { offset: 0, limit: -1 };

/** All the matches up to the query's limit, however many, a batch at a time. */
export async function* batchesOf<Item>(
  portrait: Portrait,
  collection: Collection<Item>,
  query: Query,
  signal?: AbortSignal,
): AsyncGenerator<Item[]> {
  const { selection, keys } = await prepare(portrait, collection, query);
  const first = { keys, size: MAX_PAGE_SIZE, start: query.offset };
  yield* readBatches(portrait.db.bounded({ signal }), selection, first, query.limit < 0 ? Infinity : query.limit);
}

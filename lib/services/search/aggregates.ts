import { parsePath } from "@/lib/conditions/path";
import { countWithAndWithout, measure } from "@/lib/db/search/buckets";
import type { Collection } from "@/lib/db/search/collections";
import { InputError, within } from "@/lib/model/errors";
import { type AggregateQuery, METRICS } from "@/lib/model/query";
import type { Portrait } from "../portrait";
import { countBuckets } from "./buckets";
import { count } from "./search";
import { type Criteria, selectItems } from "./selection";

/** Unomi's flat answer: the buckets beside `_all` (if asked for), `_filtered` and `_missing` (if there are any). */
export async function aggregateItems(
  portrait: Portrait,
  collection: Collection<unknown>,
  { property, withAll, condition, aggregate }: AggregateQuery & { property: string; withAll: boolean },
  signal?: AbortSignal,
): Promise<Record<string, number>> {
  const rangeProperty = aggregate?.type?.endsWith("Range") ? aggregate.property : undefined;
  const path = within(rangeProperty ? ["aggregate", "property"] : ["path"], () => parsePath(rangeProperty || property));
  const selection = await selectItems(portrait, collection, { condition });
  const db = portrait.db.bounded({ signal });

  const buckets = await countBuckets(db, selection, path, aggregate);
  const { total, missing } = await countWithAndWithout(db, selection, path);
  if (withAll) buckets.set("_all", condition ? await count(portrait, collection, {}, signal) : total);
  buckets.set("_filtered", total);
  if (missing > 0) buckets.set("_missing", missing);
  return Object.fromEntries(buckets);
}

/** `{_sum, _avg, …}` for the metrics named. One that has no value, as the least of nothing, is left out. */
export async function measureItems(
  portrait: Portrait,
  collection: Collection<unknown>,
  { property, names, ...criteria }: Criteria & { property: string; names: string[] },
  signal?: AbortSignal,
): Promise<Record<string, number>> {
  const metrics = METRICS.filter((metric) => names.includes(metric));
  if (metrics.length < new Set(names).size) throw InputError.at(["metrics"], `Expected some of ${METRICS.join(", ")}`);
  const path = within(["path"], () => parsePath(property));
  const selection = await selectItems(portrait, collection, criteria);
  const results = await measure(portrait.db.bounded({ signal }), selection, path, metrics);
  return Object.fromEntries(results.flatMap((value, index) => (value === null ? [] : [[`_${metrics[index]}`, value]])));
}

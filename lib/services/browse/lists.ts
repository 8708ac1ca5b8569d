import { countListMembers } from "@/lib/db/browse/activity";
import type { Portrait } from "../portrait";
import { totals } from "../totals";

/** The number of members of each list that has any. */
export function readListSizes(portrait: Portrait, signal?: AbortSignal) {
  return totals(portrait, {
    key: ["list sizes"],
    count: async (db) => ({ lists: [...(await countListMembers(db))].map(([id, members]) => ({ id, members })) }),
    signal,
  });
}

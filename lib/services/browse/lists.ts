import { countListMembers } from "@/lib/db/browse/activity";
import type { Portrait } from "../portrait";

/** The number of members of each list that has any. */
export async function readListSizes({ db }: Portrait, signal?: AbortSignal) {
  return [...(await countListMembers(db.bounded({ signal })))].map(([id, members]) => ({ id, members }));
}

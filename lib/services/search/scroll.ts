import { z } from "zod";
import { InputError } from "@/lib/model/errors";
import { isStorableInstant } from "@/lib/model/instant";
import { parseJson } from "@/lib/model/json";
import { query } from "@/lib/model/query";

/** All that the next page needs. It travels in the scroll identifier, so any process can go on and nothing expires. */
const scroll = z.object({
  /** Its offset counts the items read so far. */
  query,
  /** The first page's, so that `now` in a condition stays where it was. */
  now: z.number().refine(isStorableInstant),
  total: z.int(),
  after: z.array(z.union([z.string(), z.number(), z.null()])),
});
export type Scroll = z.output<typeof scroll>;

export const unknownScroll = () =>
  InputError.at(["scrollIdentifier"], "This does not continue a search of these items");

export const formatScroll = (state: Scroll) => Buffer.from(JSON.stringify(state)).toString("base64url");

export function parseScroll(identifier: string): Scroll {
  try {
    return scroll.parse(parseJson(Buffer.from(identifier, "base64url").toString()));
  } catch {
    throw unknownScroll();
  }
}

import type { Definition } from "@/lib/model/definitions";
import { formatInstant } from "@/lib/model/instant";
import type { Portrait } from "../portrait";

export const BUNDLE_FORMAT = "portrait-definitions/1";

/** Without what only this installation knows of it, so that equal definitions are equal anywhere. */
const portable = ({ version: _version, ...definition }: Definition) => definition;

/** Every definition that users saved, in an order that keeps two bundles easy to compare. */
export async function exportBundle({ catalog, clock }: Portrait) {
  const keyOf = ({ itemType, itemId }: Definition) => `${itemType} ${itemId}`;
  const stored = (await catalog.latest()).source.stored.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return { format: BUNDLE_FORMAT, exportedAt: formatInstant(clock.now()), definitions: stored.map(portable) };
}

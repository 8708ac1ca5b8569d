import { evaluate } from "@/lib/conditions/evaluate";
import { anyOf, type Node } from "@/lib/conditions/tree";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { upcomingCrossings, WATCH_AHEAD_MS } from "@/lib/engine/catalog/timed";
import type { Draft } from "@/lib/engine/draft";
import { MINUTE } from "@/lib/model/instant";

const upcoming = new WeakMap<Catalog, { minute: number; crossing: Node }>();

/** Puts on watch those of the draft's people whose new dates will cross an edge before the next scan would find them. */
export function watchUpcoming(draft: Draft, catalog: Catalog): void {
  const { moment } = draft;
  const minute = Math.floor(moment.now / MINUTE);
  let known = upcoming.get(catalog);
  if (known?.minute !== minute) {
    known = { minute, crossing: anyOf(upcomingCrossings(catalog.classifiers, minute * MINUTE, moment.timeZone)) };
    upcoming.set(catalog, known);
  }
  for (const { id, profile, original, origin, deleted } of draft.people.values()) {
    const isChanged = origin !== "stored" || profile !== original;
    if (isChanged && !deleted && evaluate(known.crossing, { profile }, moment))
      draft.watched.set(id, moment.now + WATCH_AHEAD_MS);
  }
}

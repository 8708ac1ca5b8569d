import { historyCrossings } from "@/lib/conditions/crossings";
import { readRebuilds } from "@/lib/db/membership/requests";
import { peopleCrossing, readTicks, renewWatch, writeTickedAt } from "@/lib/db/membership/watch";
import { withAge } from "@/lib/engine/age";
import { Cascade } from "@/lib/engine/cascade";
import { classifiersMovedBy, profileCrossings, upcomingCrossings, WATCH_AHEAD_MS } from "@/lib/engine/catalog/timed";
import { MINUTE } from "@/lib/model/instant";
import type { Portrait } from "../portrait";
import { changePeople } from "../profiles/change";

export const TICK_MS = 15_000;

/** Each tick looks back past the last, for writes that were prepared before that one and committed after it. */
const OVERLAP_MS = 20_000;
/** A write looks ahead from the start of its minute, so the watch is renewed a little before its hour is up. */
const RENEW_EARLY_MS = 2 * MINUTE;

/** Applies the time that has passed since the last tick, however long that is, to the people whom it concerns. */
export async function tick(portrait: Portrait): Promise<void> {
  const { db, clock } = portrait;
  const now = clock.now();
  const { tickedAt = now, watchedUntil = 0, epoch } = await readTicks(db);
  const { classifiers, timeZone } = await portrait.catalog.latest();
  const moment = { now, timeZone };
  const passage = { from: Math.min(tickedAt, now) - OVERLAP_MS, to: now, timeZone };

  const profiles = profileCrossings(classifiers, passage);
  if (watchedUntil < now + RENEW_EARLY_MS) {
    await renewWatch(
      db,
      [...profiles, ...upcomingCrossings(classifiers, now, timeZone)],
      moment,
      now + WATCH_AHEAD_MS,
      epoch,
    );
  }
  const history = classifiers.all.flatMap(({ reads }) => historyCrossings(reads, passage));
  const people = await peopleCrossing(db, { profiles, history }, moment);

  if (people.length > 0) {
    // A segment that is being rebuilt after an edit changes because of that edit, which raises events only if asked.
    const silent = new Set((await readRebuilds(db)).flatMap(({ id, raisesEvents }) => (raisesEvents ? [] : [id])));
    const moved = classifiersMovedBy(classifiers, passage);
    await changePeople(portrait, people, function* (person, draft, catalog) {
      person.update(withAge(person.profile, draft.moment), draft.moment.now);
      const due = catalog.classifiers === classifiers ? moved : catalog.classifiers.all;
      yield* new Cascade(catalog, { draft, person, time: draft.moment.now }).announce(due, silent);
    });
  }
  await writeTickedAt(db, now);
}

import type { Place } from "@/lib/conditions/condition-type";
import type { Moment } from "@/lib/conditions/date-math";
import { resolveCondition } from "@/lib/conditions/resolve";
import type { Condition } from "@/lib/model/condition";
import { within } from "@/lib/model/errors";
import type { Portrait } from "../portrait";

export async function momentOf({ catalog, clock }: Portrait): Promise<Moment> {
  return { now: clock.now(), timeZone: (await catalog.latest()).timeZone };
}

/** The `condition` field of a request, if it has one. */
export async function resolveFilter({ catalog }: Portrait, condition: Condition | undefined, place: Place) {
  const { conditionTypes } = await catalog.latest();
  return condition && within(["condition"], () => resolveCondition(condition, place, conditionTypes));
}

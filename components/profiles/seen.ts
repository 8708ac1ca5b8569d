import { parseInstant } from "@/lib/model/instant";
import type { PersonDetail } from "./queries";

/** When a person was first and last seen. The visit dates outlast events that retention has removed. */
export function seenBetween({ profile: { properties }, figures }: PersonDetail): { first?: number; last?: number } {
  const dates = [properties.firstVisit, properties.lastVisit, figures.firstEventAt, figures.lastEventAt];
  const instants = dates.flatMap((date) => parseInstant(date) ?? []);
  return instants.length > 0 ? { first: Math.min(...instants), last: Math.max(...instants) } : {};
}

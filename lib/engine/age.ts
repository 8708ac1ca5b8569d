import { type Moment, monthDayOf, monthDaysBetween } from "@/lib/conditions/date-math";
import { isStorableInstant, parseInstant, toWallTime } from "@/lib/model/instant";
import type { Profile } from "@/lib/model/profile";
import { changeAt } from "./write";

export const BIRTH_DATE = ["properties", "birthDate"];

/** Whole years. Someone born on 29 February has their birthday on the 28th in other years. */
export function ageAt(birthDate: unknown, moment: Moment): number | undefined {
  const { now, timeZone } = moment;
  const born = parseInstant(birthDate, timeZone);
  if (!isStorableInstant(born) || born > now) return undefined;
  const yearOf = (instant: number) => new Date(toWallTime(Math.floor(instant), timeZone)).getUTCFullYear();
  const hasHadBirthday = monthDayOf(born, timeZone) <= Math.max(...monthDaysBetween(0, 0, moment));
  return yearOf(now) - yearOf(born) - (hasHadBirthday ? 0 : 1);
}

export function withAge(profile: Profile, moment: Moment): Profile {
  const age = ageAt(profile.properties.birthDate, moment);
  return age === undefined ? profile : changeAt(profile, ["properties", "age"], () => age);
}

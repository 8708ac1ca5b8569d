// Each function changes a profile in place and says whether that made a difference.

import { dequal } from "dequal";
import { valueAt } from "@/lib/conditions/path";
import { messageOf } from "@/lib/model/errors";
import { isObject, listOf, type Properties } from "@/lib/model/json";
import { blankProfile, type Profile, REVOCATIONS } from "@/lib/model/profile";
import { checkGrowth, hasRoom, sizeOf } from "@/lib/model/size";
import { revocationsOf } from "./consents";
import type { Destination } from "./entries";
import { setAt } from "./paths";

const isGap = (value: unknown) => value == null || value === "" || (Array.isArray(value) && value.length === 0);

/** An export's system properties only add to the stored ones, which know of later goals, lists and withdrawals. */
function withSystemProperties({ systemProperties: stored }: Profile, given: Properties): Properties {
  const merged = { ...given, ...stored };
  if (given.lists && stored.lists) merged.lists = [...new Set([...listOf(stored.lists), ...listOf(given.lists)])];
  if (given[REVOCATIONS] && stored[REVOCATIONS]) {
    merged[REVOCATIONS] = {
      ...revocationsOf({ systemProperties: given }),
      ...revocationsOf({ systemProperties: stored }),
    };
  }
  return merged;
}

export function setValues(profile: Profile, destinations: Destination[], values: unknown[]): boolean {
  let isChanged = false;
  for (const [index, { keys, overwrite }] of destinations.entries()) {
    const given = values[index];
    if (given === undefined) continue;
    const isSystem = keys[0] === "systemProperties" && isObject(given);
    const value = isSystem ? withSystemProperties(profile, given) : given;
    const current = valueAt(profile, keys);
    if (current !== undefined && (dequal(current, value) || !(overwrite || isSystem || isGap(current)))) continue;
    setAt(profile, keys, value);
    isChanged = true;
  }
  return isChanged;
}

/** The most that the path to a value adds. */
const PATH_SIZE = 200;
const NOBODY = blankProfile("");

/** Why these values would make a profile too large, if they would. This one changes nothing. */
export function reasonNotToFit(profile = NOBODY, destinations: Destination[], values: unknown[]): string | undefined {
  if (hasRoom(profile, { size: sizeOf(values) + values.length * PATH_SIZE, names: values.length })) return undefined;
  const trial = structuredClone(profile);
  setValues(trial, destinations, values);
  try {
    checkGrowth(profile, trial);
  } catch (error) {
    return messageOf(error);
  }
}

export function addToList({ systemProperties }: Profile, listId: string | null): boolean {
  const lists = listOf(systemProperties.lists);
  if (listId === null || lists.includes(listId)) return false;
  systemProperties.lists = [...lists, listId];
  return true;
}

// Each function changes a profile in place and says whether that made a difference.

import { dequal } from "dequal";
import { valueAt } from "@/lib/conditions/path";
import { isObject, listOf, type Properties } from "@/lib/model/json";
import { type Profile, REVOCATIONS } from "@/lib/model/profile";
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

export function addToList({ systemProperties }: Profile, listId: string | null): boolean {
  const lists = listOf(systemProperties.lists);
  if (listId === null || lists.includes(listId)) return false;
  systemProperties.lists = [...lists, listId];
  return true;
}

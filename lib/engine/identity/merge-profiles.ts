import { dequal } from "dequal";
import { valueAt } from "@/lib/conditions/path";
import { sumOf } from "@/lib/conditions/values";
import { isIsoDate, parseInstant } from "@/lib/model/instant";
import { isObject, own, type Properties } from "@/lib/model/json";
import { ANONYMOUS_BROWSING, type Profile, REVOCATIONS } from "@/lib/model/profile";
import type { MergeRecord } from "@/lib/model/records";
import type { ProfileProperties } from "../catalog/profile-properties";
import { differences } from "../changes";
import { mergeConsents } from "../consents";
import { applyStrategy, changeAt } from "../write";

/** Chooses between two values that are both present. */
type Strategy = (master: unknown, other: unknown, isOtherOlder: boolean) => unknown;

const isEmpty = (value: unknown) => value == null || value === "" || (Array.isArray(value) && value.length === 0);
const asDate = (value: unknown) => (typeof value === "string" && isIsoDate(value) ? parseInstant(value) : undefined);

/** Whether the other's date is the later one; undefined unless both are dates. */
function isOtherLater(master: unknown, other: unknown): boolean | undefined {
  const [a, b] = [asDate(master), asDate(other)];
  return a === undefined || b === undefined ? undefined : b > a;
}

const overwrite: Strategy = (_master, other) => other;

const STRATEGIES = new Map<unknown, Strategy>([
  ["addMergeStrategy", (a, b) => (typeof a === "number" && typeof b === "number" ? sumOf([a, b]).toNumber() : a)],
  ["mostRecentMergeStrategy", (a, b) => ((isOtherLater(a, b) ?? true) ? b : a)],
  ["oldestMergeStrategy", (a, b, isOtherOlder) => ((isOtherLater(b, a) ?? isOtherOlder) ? b : a)],
  ["nonEmptyMergeStrategy", (master) => master],
]);

function mergeMaps(master: Properties, other: Properties, merge: (a: unknown, b: unknown, key: string) => unknown) {
  const merged = Object.keys(other).map((key) => [key, merge(own(master, key), other[key], key)]);
  return { ...master, ...Object.fromEntries(merged.filter(([, value]) => value !== undefined)) };
}

function mergeLeaves(master: unknown, other: unknown, choose: (a: unknown, b: unknown) => unknown): unknown {
  if (isObject(master) && isObject(other)) return mergeMaps(master, other, (a, b) => mergeLeaves(a, b, choose));
  if (isEmpty(other)) return master;
  return isEmpty(master) ? other : choose(master, other);
}

const keepOrUnite = (master: unknown, other: unknown) =>
  Array.isArray(master) && Array.isArray(other) ? applyStrategy("addValues", master, other) : master;

export const firstVisitOf = (profile: Profile) =>
  parseInstant(profile.properties.firstVisit) ?? Number.MAX_SAFE_INTEGER;

/** The master with the other merged in. Segments and scores are worked out afresh afterwards. */
export function mergeProfiles(master: Profile, other: Profile, declared: ProfileProperties): Profile {
  const isOtherOlder = firstVisitOf(other) < firstVisitOf(master);
  const properties = mergeMaps(master.properties, other.properties, (a, b, name) => {
    const strategy = STRATEGIES.get(declared.typeOf(name)?.mergeStrategy) ?? overwrite;
    return mergeLeaves(a, b, (ours, theirs) => strategy(ours, theirs, isOtherOlder));
  });

  const { consents, revocations } = mergeConsents(master, other);
  const systemProperties = mergeMaps(master.systemProperties, other.systemProperties, (a, b, name) => {
    if (name === ANONYMOUS_BROWSING) return a || b;
    return mergeLeaves(a, b, keepOrUnite);
  });
  if (REVOCATIONS in systemProperties) systemProperties[REVOCATIONS] = revocations;
  return { ...other, ...master, properties, systemProperties, consents };
}

/** Takes back what a merge brought in, and keeps what has changed since. Counters lose what was added to them. */
export function unmergeProfile(current: Profile, record: MergeRecord, declared: ProfileProperties): Profile {
  const personal = ({ properties, systemProperties, consents }: Profile) => ({
    properties,
    systemProperties,
    consents,
  });
  // A consent is taken back whole or not at all.
  const brought = [
    ...differences(
      { ...personal(record.masterBefore), consents: {} },
      { ...personal(record.masterAfter), consents: {} },
    ),
    ...differences(record.masterBefore.consents, record.masterAfter.consents, 2, ["consents"]),
  ];
  return brought.reduce((profile, { path, from, to }) => {
    const value = valueAt(profile, path);
    if (dequal(value, to)) return changeAt(profile, path, () => from);
    const isCounter =
      path[0] === "properties" && declared.typeOf(String(path[1]))?.mergeStrategy === "addMergeStrategy";
    if (!isCounter || typeof value !== "number" || typeof to !== "number") return profile;
    return changeAt(profile, path, () => sumOf([value, -to, from]).toNumber());
  }, current);
}

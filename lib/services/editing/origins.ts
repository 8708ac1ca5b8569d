import { createHash } from "node:crypto";
import { dequal } from "dequal";
import { formatPath, parsePath, valueAt } from "@/lib/conditions/path";
import { selectLastRuleChanges } from "@/lib/db/browse/property-edits";
import { isObject } from "@/lib/model/json";
import { findPerson } from "../browse/person";
import type { Portrait } from "../portrait";

/** PostgreSQL keeps an object's keys in an order of its own. */
const sortedKeys = (_key: string, value: unknown) =>
  isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

export const checksumOf = (value: unknown) =>
  createHash("sha256")
    .update(JSON.stringify(value ?? null, sortedKeys))
    .digest()
    .readUInt16BE();

/**
 * A person's properties, each with what last set it. A rule or an edit counts only while the value that it wrote still
 * stands; imports and API calls leave no record, so their values have no origin.
 */
export async function listProperties(portrait: Portrait, id: string) {
  const profile = await findPerson(portrait, id);
  const [catalog, ruleChanges, edits] = await Promise.all([
    portrait.catalog.latest(),
    selectLastRuleChanges(portrait.db, profile.itemId),
    portrait.db.prisma.propertyEdit.findMany({ where: { profileId: profile.itemId } }),
  ]);
  const standing = (path: string) => valueAt(profile, parsePath(path));
  const origins = [
    ...ruleChanges
      .filter(({ path, to }) => dequal(standing(path), to))
      .map(({ path, ruleId, at }) => ({ path, origin: { kind: "rule" as const, ruleId, at } })),
    ...edits
      .filter(({ path, checksum }) => checksumOf(standing(path)) === checksum)
      .map(({ path, author, at }) => ({ path, origin: { kind: "edit" as const, author, at } })),
  ].sort((a, b) => b.origin.at.getTime() - a.origin.at.getTime());

  const rankOf = (name: string) => Number(catalog.properties.typeOf(name)?.rank ?? 1e6);
  const isProtected = (name: string) => catalog.properties.typeOf(name)?.protected ?? false;
  return Object.entries(profile.properties)
    .sort(
      ([a], [b]) =>
        Number(isProtected(a)) - Number(isProtected(b)) || rankOf(a) - rankOf(b) || a.localeCompare(b, "en"),
    )
    .map(([name, value]) => ({
      path: formatPath(["properties", name]),
      value,
      isProtected: isProtected(name),
      origin: origins.find(({ path }) => parsePath(path)[1] === name)?.origin,
    }));
}

import type { Properties } from "@/lib/model/json";

const BASE = "https://unomi.apache.org/schemas/json";

const ITEM = ["itemId", "itemType", "scope", "version", "properties"];
const TIMED_ITEM = [...ITEM, "timeStamp"];
const EVENT = [...TIMED_ITEM, "eventType", "profileId", "sessionId", "sourceId", "persistent"];

/**
 * Schemas written for Unomi build on these three and then forbid any field that was not mentioned, so the stand-ins
 * must mention the same fields. Their types are checked by the model before any schema is.
 */
const FIELDS = new Map([
  [`${BASE}/item/1-0-0`, ITEM],
  [`${BASE}/timestampeditem/1-0-0`, TIMED_ITEM],
  [`${BASE}/event/1-0-0`, EVENT],
]);

/** What stands for a schema that has not been saved. It accepts anything, so schemas can be saved in any order. */
export function standInFor(id: string): Properties {
  const fields = FIELDS.get(id);
  if (!fields) return { $id: id, additionalProperties: true };
  return { $id: id, type: "object", properties: Object.fromEntries(fields.map((name) => [name, true])) };
}

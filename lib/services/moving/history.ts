import type { z } from "zod";
import { condition } from "@/lib/conditions/wire";
import type { Transaction } from "@/lib/db/database";
import { insertEvents, withoutStored } from "@/lib/db/imports/people";
import { insertFirings, readMasters, writeSessions } from "@/lib/db/moving/people";
import { readSessions } from "@/lib/db/people/read";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { oncePerProfileKey } from "@/lib/engine/rules/limits";
import { type Event, event } from "@/lib/model/event";
import { type Session, session } from "@/lib/model/session";
import { EVERYTHING } from "./source";
import { distinct, readItems, type Step, secondOf, store } from "./step";

type Timed = Session | Event;

interface Kind<Item extends Timed> {
  name: "session" | "event";
  path: string;
  schema: z.ZodType<Item>;
  write(transaction: Transaction, items: Item[]): Promise<number>;
}

/** Unomi moves a merged profile's history to its master later, and may not have finished. */
async function underMasters<Item extends Timed>({ portrait }: Step, items: Item[]): Promise<Item[]> {
  const masters = await readMasters(portrait.db, [...new Set(items.flatMap(({ profileId }) => profileId ?? []))]);
  return items.map((item) => ({ ...item, profileId: masters.get(item.profileId ?? "") ?? item.profileId }));
}

/** Oldest first, so that the time of the last one stored is the place to go on from. */
async function moveByTime<Item extends Timed>(step: Step, { name, path, schema, write }: Kind<Item>): Promise<void> {
  const since = condition(`${name}PropertyCondition`, {
    propertyName: "timeStamp",
    comparisonOperator: "greaterThanOrEqualTo",
    propertyValueDate: step.checkpoint,
  });
  const query = { condition: step.checkpoint ? since : EVERYTHING, limit: step.pageSize, sortby: "timeStamp:asc" };
  for await (const { items, total } of step.source.scroll(path, query)) {
    const parsed = readItems(step, name, schema, items);
    const written = await store(step, name, await underMasters(step, distinct(parsed)), write);
    await step.advance({ read: items.length, written, total, checkpoint: parsed.at(-1)?.timeStamp });
  }
}

const endOf = ({ lastEventDate, timeStamp }: Session) => secondOf(lastEventDate ?? timeStamp);

async function writeNewerSessions(transaction: Transaction, sessions: Session[]): Promise<number> {
  const stored = await readSessions(
    transaction,
    sessions.map(({ itemId }) => itemId),
  );
  const newer = sessions.flatMap((theirs) => {
    const ours = stored.get(theirs.itemId);
    return !ours || endOf(theirs) > endOf(ours) ? { ...theirs, version: ours?.version } : [];
  });
  await writeSessions(
    transaction,
    newer,
    newer.flatMap(({ itemId }) => stored.get(itemId) ?? []),
  );
  return newer.length;
}

export const moveSessions = (step: Step) =>
  moveByTime(step, { name: "session", path: "/profiles/search/sessions", schema: session, write: writeNewerSessions });

/** Unomi holds back a once-only rule by the stored event, and Portrait by a record of the run. This is that record. */
function firingsOf({ rules }: Catalog, past: Event) {
  const { profileId, eventType, scope, timeStamp } = past;
  if (!profileId) return [];
  return rules.candidates(eventType, scope).flatMap(({ definition }) => {
    const key = oncePerProfileKey(definition, past);
    return key ? { profile_id: profileId, rule_id: definition.itemId, key, at: timeStamp } : [];
  });
}

export async function moveEvents(step: Step): Promise<void> {
  const catalog = await step.portrait.catalog.latest();
  async function write(transaction: Transaction, events: Event[]): Promise<number> {
    const added = await withoutStored(transaction, events);
    await insertEvents(transaction, added);
    await insertFirings(
      transaction,
      added.flatMap((each) => firingsOf(catalog, each)),
    );
    return added.length;
  }
  const schema = event.transform(({ persistent, ...stored }) => stored);
  await moveByTime<Event>(step, { name: "event", path: "/events/search", schema, write });
}

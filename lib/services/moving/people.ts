import { dequal } from "dequal";
import { z } from "zod";
import type { Transaction } from "@/lib/db/database";
import { insertProfiles, touchProfiles, updateProfiles } from "@/lib/db/imports/people";
import { insertAliases, profileIdsAfter } from "@/lib/db/moving/people";
import { readProfiles } from "@/lib/db/people/read";
import { profileRow } from "@/lib/db/people/rows";
import { isStorableInstant, parseInstant } from "@/lib/model/instant";
import { DEFAULT_CLIENT_ID, type Profile, type ProfileAlias, profile, profileAlias } from "@/lib/model/profile";
import { MAX_PAGE_SIZE } from "@/lib/model/query";
import { EVERYTHING, listPage, SourceTrouble } from "./source";
import { distinct, readItems, type Step, secondOf, store } from "./step";

const REQUESTS_AT_ONCE = 8;

export const changedAt = ({ systemProperties }: Pick<Profile, "systemProperties">) =>
  secondOf(systemProperties.lastUpdated);

/** Whichever side changed a person last has them right. Mixing the two could bring back a withdrawn consent. */
async function writeProfiles(step: Step, transaction: Transaction, profiles: Profile[]): Promise<number> {
  const stored = await readProfiles(
    transaction,
    profiles.map(({ itemId }) => itemId),
  );
  const changed = profiles.flatMap((theirs) => {
    const ours = stored.get(theirs.itemId);
    if (!ours || dequal(profileRow(ours), profileRow(theirs))) return [];
    if (ours.itemId !== theirs.itemId) step.problem("profile", theirs.itemId, `Here it is an alias of ${ours.itemId}`);
    else if (changedAt(ours) > changedAt(theirs)) step.problem("profile", ours.itemId, "It was changed here later");
    else return { ...theirs, version: ours.version };
    return [];
  });
  const created = profiles.filter(({ itemId }) => !stored.has(itemId));
  const now = step.portrait.clock.now();
  await updateProfiles(transaction, changed);
  await insertProfiles(transaction, created, new Date(now), ({ properties }) => {
    const firstVisit = parseInstant(properties.firstVisit) ?? now;
    return isStorableInstant(firstVisit) && firstVisit < now ? new Date(firstVisit) : undefined;
  });
  return changed.length + created.length;
}

async function writeAliases(step: Step, transaction: Transaction, aliases: ProfileAlias[]): Promise<number> {
  const stored = await readProfiles(
    transaction,
    aliases.flatMap(({ itemId, profileID }) => [itemId, profileID]),
  );
  const added = aliases.flatMap((alias) => {
    const [holder, master] = [stored.get(alias.itemId)?.itemId, stored.get(alias.profileID)?.itemId];
    if (!master) step.problem("alias", alias.itemId, `Its profile ${alias.profileID} is not here`);
    else if (!holder) return { ...alias, profileID: master };
    else if (holder !== master) step.problem("alias", alias.itemId, `Here it is another person than ${master}`);
    return [];
  });
  await touchProfiles(transaction, [...new Set(added.map(({ profileID }) => profileID))]);
  await insertAliases(transaction, added, new Date(step.portrait.clock.now()));
  return added.length;
}

/** Unomi 2 also lists a profile's own id among its aliases. */
const storeAliases = (step: Step, aliases: ProfileAlias[]) =>
  store(step, "alias", distinct(aliases.filter(({ itemId, profileID }) => itemId !== profileID)), (transaction, some) =>
    writeAliases(step, transaction, some),
  );

/** Before it had aliases, Unomi kept a merged profile and named its master in it. */
async function storeMerged(step: Step, merged: Map<string, string>): Promise<void> {
  const masterOf = (id: string) => {
    const seen = new Set<string>();
    let master = id;
    while (!seen.has(master)) {
      seen.add(master);
      master = merged.get(master) ?? master;
    }
    return master;
  };
  const now = step.portrait.clock.now();
  const common = {
    itemType: "profileAlias" as const,
    clientID: DEFAULT_CLIENT_ID,
    creationTime: now,
    modifiedTime: now,
  };
  const aliases = [...merged.keys()].map((itemId) => ({ ...common, itemId, profileID: masterOf(itemId) }));
  while (aliases.length > 0) await storeAliases(step, aliases.splice(0, step.pageSize));
}

/** Unomi has no order of profiles that a search can go on from, so they are always read from the start. */
export async function moveProfiles(step: Step): Promise<void> {
  const merged = new Map<string, string>();
  const query = { condition: EVERYTHING, limit: step.pageSize };
  for await (const { items, total } of step.source.scroll("/profiles/search", query)) {
    const profiles = distinct(readItems(step, "profile", profile, items));
    for (const { itemId, mergedWith } of profiles)
      if (mergedWith && mergedWith !== itemId) merged.set(itemId, mergedWith);
    const masters = profiles.filter(({ itemId }) => !merged.has(itemId));
    const written = await store(step, "profile", masters, (transaction, some) =>
      writeProfiles(step, transaction, some),
    );
    await step.advance({ read: items.length, written, total });
  }
  await storeMerged(step, merged);
}

/** The API lists aliases only by profile, so each profile is asked after until all have been found. */
export async function moveAliases(step: Step): Promise<void> {
  const { portrait, source, pageSize } = step;
  // A Unomi from before aliases fails on the question.
  const total = await source.read(z.number(), "/query/profileAlias/count", EVERYTHING).catch((error) => {
    if (error instanceof SourceTrouble) return undefined;
    throw error;
  });
  let after = step.checkpoint ?? "";
  let read = 0;
  while (read < (total ?? Infinity)) {
    const ids = await profileIdsAfter(portrait.db, after, pageSize);
    if (ids.length === 0) return;
    after = ids.at(-1) ?? after;
    const items: unknown[] = [];
    let hasRoute = false;
    async function ask(): Promise<void> {
      for (let id = ids.shift(); id !== undefined; id = ids.shift()) {
        const page = await source.read(listPage, `/profiles/${encodeURIComponent(id)}/aliases?size=${MAX_PAGE_SIZE}`);
        hasRoute ||= page !== undefined;
        items.push(...(page?.list ?? []));
      }
    }
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, ask)).finally(() => ids.splice(0));
    if (!hasRoute && total === undefined) return;
    const aliases = distinct(readItems(step, "alias", profileAlias, items));
    read += aliases.length;
    const written = await storeAliases(step, aliases);
    await step.advance({ read: aliases.length, written, total: total ?? read, checkpoint: after });
  }
}

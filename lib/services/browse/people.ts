import { z } from "zod";
import { parsePath } from "@/lib/conditions/path";
import { countPeople, type PeopleFilter, selectPeople } from "@/lib/db/browse/people";
import type { Queryable } from "@/lib/db/database";
import { readProfiles } from "@/lib/db/people/read";
import { condition } from "@/lib/model/condition";
import { InputError, within } from "@/lib/model/errors";
import { timeStampField } from "@/lib/model/instant";
import { MAX_ID_LENGTH } from "@/lib/model/item";
import type { Portrait } from "../portrait";
import { totals } from "../totals";
import { cursorField, pageOf } from "./cursor";
import { momentOf, resolveFilter } from "./filter";

export const peopleFilter = z.strictObject({
  search: z.string().max(MAX_ID_LENGTH).default(""),
  condition: condition.optional(),
});

export const peopleQuery = peopleFilter.extend({
  /** `addedAt` or the path of a property, after a minus sign when descending. */
  sort: z.string().default("-addedAt"),
  after: cursorField(z.object({ id: z.string(), addedAt: timeStampField, value: z.unknown().optional() })),
  limit: z.int().min(1).max(200).default(50),
});

export async function toPeopleFilter(
  portrait: Portrait,
  { search, condition }: z.output<typeof peopleFilter>,
): Promise<PeopleFilter> {
  const node = await resolveFilter(portrait, condition, "search:profile");
  return { search: search.trim(), node, moment: await momentOf(portrait) };
}

function sortKeysOf(name: string): string[] | undefined {
  if (name === "addedAt") return undefined;
  const [root, ...keys] = parsePath(name);
  if (root === "properties" && keys.length > 0) return keys.map(String);
  throw InputError.at([], "Expected addedAt or a path such as properties.lastName");
}

export async function listPeople(portrait: Portrait, query: z.output<typeof peopleQuery>, signal?: AbortSignal) {
  const { sort, after, limit } = query;
  const found = await selectPeople(portrait.db.bounded({ signal }), await toPeopleFilter(portrait, query), {
    sortKeys: within(["sort"], () => sortKeysOf(sort.replace(/^-/, ""))),
    descending: sort.startsWith("-"),
    after,
    limit: limit + 1,
  });
  const { rows, next } = pageOf(found, limit, ({ profile, addedAt, value }) => ({
    id: profile.itemId,
    addedAt,
    value,
  }));
  const people = rows.map(({ profile: { itemId, properties, segments }, addedAt }) => ({
    itemId,
    properties,
    segments,
    addedAt,
  }));
  return { people, next };
}

export async function countMatchingPeople(
  portrait: Portrait,
  filter: z.output<typeof peopleFilter>,
  signal?: AbortSignal,
) {
  const wanted = await toPeopleFilter(portrait, filter);
  const count = async (db: Queryable) => ({ count: await countPeople(db, wanted) });
  if (wanted.search || wanted.node) return { ...(await count(portrait.db.bounded({ signal }))), counted: undefined };
  return totals(portrait, { key: ["people"], count, signal });
}

/** Gives each row the person it belongs to, if there still is one. */
export async function withPeople<Row extends { profileId?: string | null }>({ db }: Portrait, rows: Row[]) {
  const profiles = await readProfiles(db, [...new Set(rows.flatMap((row) => row.profileId || []))]);
  return rows.map((row) => {
    const profile = profiles.get(row.profileId ?? "");
    return { ...row, person: profile && { itemId: profile.itemId, properties: profile.properties } };
  });
}

import sql, { raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Node } from "@/lib/conditions/tree";
import { ProfileQuery, type ProfileQueryOptions } from "../conditions/compile";
import type { Queryable } from "../database";
import { PROFILE_COLUMNS, type ProfileRow, toProfile } from "../people/rows";
import { personSearchSql } from "../people/search";

export interface PeopleFilter {
  search: string;
  node?: Node;
  moment: Moment;
}

function filterSql({ search, node, moment }: PeopleFilter, options?: ProfileQueryOptions) {
  const query = new ProfileQuery(moment, options);
  const where = sql`${personSearchSql(search)} AND ${node ? query.where(node) : raw("TRUE")}`;
  return { from: query.from, where };
}

export async function countPeople(db: Queryable, filter: PeopleFilter): Promise<number> {
  const { from, where } = filterSql(filter, { oneByOne: filter.search !== "" });
  const [row] = await db.query<{ count: number }>(sql`SELECT count(*) FROM ${from} WHERE ${where}`);
  return row?.count ?? 0;
}

/** The next ids in order, for work that walks through everyone who matches. */
export async function peopleIdsAfter(db: Queryable, filter: PeopleFilter, after: string, limit: number) {
  const { from, where } = filterSql(filter, { oneByOne: true });
  const rows = await db.query<{ id: string }>(
    sql`SELECT p.id FROM ${from} WHERE ${where} AND p.id > ${after} ORDER BY p.id LIMIT ${limit}`,
  );
  return rows.map((row) => row.id);
}

export interface PeoplePage {
  /** Keys under `properties`. Without them, people come in the order they were added. */
  sortKeys?: string[];
  descending: boolean;
  after?: { id: string; addedAt: string; value?: unknown };
  limit: number;
}

/** Texts sort whatever their case. An empty one is no value, and those come last both ways. */
function sortValueSql(keys: string[]): Sql {
  const value = sql`(p.properties #> ${keys}::text[])`;
  return sql`(CASE jsonb_typeof(${value}) WHEN 'null' THEN NULL
    WHEN 'string' THEN to_jsonb(nullif(lower(${value} #>> '{}'), '')) ELSE ${value} END)`;
}

const ADDED_AT = raw("p.created_at");
/** The same, where no index serves it. The planner takes any search to match often, and would walk through everyone in order. */
const ADDED_AT_UNINDEXED = raw("p.created_at + interval '0'");

function orderingOf({ sortKeys, descending, after }: PeoplePage, addedAt = ADDED_AT) {
  const [direction, beyond] = descending ? [raw("DESC"), raw("<")] : [raw("ASC"), raw(">")];
  if (!sortKeys) {
    const onward = after ? sql`(p.created_at, p.id) ${beyond} (${after.addedAt}, ${after.id})` : raw("TRUE");
    return { value: raw("NULL::jsonb"), order: sql`${addedAt} ${direction}, p.id ${direction}`, onward };
  }
  const value = sortValueSql(sortKeys);
  const order = sql`sort_value ${direction} NULLS LAST, p.id ${direction}`;
  if (!after) return { value, order, onward: raw("TRUE") };
  const onward =
    after.value == null
      ? sql`${value} IS NULL AND p.id ${beyond} ${after.id}`
      : sql`((${value}, p.id) ${beyond} (${JSON.stringify(after.value)}::jsonb, ${after.id})) IS NOT FALSE`;
  return { value, order, onward };
}

/** Most filters fill a page from this many people, which spares working out everyone's history. */
const NEARBY_PEOPLE = 2000;

export async function selectPeople(db: Queryable, filter: PeopleFilter, page: PeoplePage) {
  const { value, order, onward } = orderingOf(page);

  // Segments and scores are looked up outside the limit, for the rows of the page alone.
  const select = ({ from, where }: { from: Sql; where: Sql }, addedAt?: Sql) =>
    db.query<ProfileRow & { created_at: Date; sort_value: unknown }>(sql`
      SELECT ${PROFILE_COLUMNS}, p.created_at, sort_value FROM (
        SELECT p.id, ${value} AS sort_value FROM ${from} WHERE ${where} AND ${onward}
        ORDER BY ${orderingOf(page, addedAt).order} LIMIT ${page.limit}
      ) found JOIN profiles p ON p.id = found.id ORDER BY ${order}`);

  const oneByOne = filterSql(filter, { oneByOne: true });
  const nearby = sql`(SELECT * FROM profiles p WHERE ${onward} ORDER BY ${order} LIMIT ${NEARBY_PEOPLE}) p`;
  // Citus cannot look up histories from a limited list.
  let rows = page.sortKeys || (await db.hasCitus()) ? [] : await select({ from: nearby, where: oneByOne.where });
  if (rows.length < page.limit)
    rows = await (filter.search ? select(oneByOne, ADDED_AT_UNINDEXED) : select(filterSql(filter)));
  return rows.map((row) => ({ profile: toProfile(row), addedAt: row.created_at.toISOString(), value: row.sort_value }));
}

interface PersonFigures {
  sessions: number;
  events: number;
  goalsReached: number;
  addedAt: Date;
  firstEventAt: Date | null;
  lastEventAt: Date | null;
}

export async function readPersonFigures(db: Queryable, id: string): Promise<PersonFigures | undefined> {
  const [figures] = await db.query<PersonFigures>(sql`
    SELECT p.created_at AS "addedAt", (SELECT count(*) FROM sessions WHERE profile_id = ${id}) AS sessions, history.*
    FROM profiles p, (
      SELECT count(*) AS events, count(*) FILTER (WHERE type_key = 'goal') AS "goalsReached",
        min(time_stamp) AS "firstEventAt", max(time_stamp) AS "lastEventAt"
      FROM events WHERE profile_id = ${id}
    ) history WHERE p.id = ${id}`);
  return figures;
}

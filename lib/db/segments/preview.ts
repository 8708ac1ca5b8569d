import sql, { empty, join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { keyOf } from "@/lib/conditions/edit/outline";
import { flatten, type Resolved } from "@/lib/conditions/explain/rows";
import type { Node } from "@/lib/conditions/tree";
import { ProfileQuery } from "../conditions/compile";
import type { Queryable } from "../database";
import { PROFILE_COLUMNS, type ProfileRow, toProfile } from "../people/rows";
import type { Sample } from "../vocabulary/samples";

export interface DraftCounts {
  total: number;
  /** For every row and group, by the key of its address. */
  rows: Record<string, number>;
  /** For each entry of the outermost group: how many pass it and all those above it. */
  remaining: number[];
  joins: number;
  leaves: number;
}

const membership = (segmentId: string | undefined) => ({
  joined: segmentId
    ? sql`LEFT JOIN memberships saved ON saved.profile_id = p.id AND saved.segment_id = ${segmentId}`
    : empty,
  isMember: raw(segmentId ? "(saved.profile_id IS NOT NULL)" : "FALSE"),
});

/** All the counts of a draft in one scan, in which each row is tested once for each person. */
export async function countDraft(
  db: Queryable,
  root: Resolved,
  moment: Moment,
  { segmentId, sample }: { segmentId?: string; sample?: Sample },
): Promise<DraftCounts> {
  const query = new ProfileQuery(moment, { oneByOne: sample !== undefined });
  const entries = flatten(root);
  const rows = entries.filter(({ entry }) => entry.kind === "row");
  const columns = rows.map(({ node }, index) => sql`${query.where(node)} AS ${raw(`row${index}`)}`);

  function holds(resolved: Resolved): Sql {
    const { entry, children } = resolved;
    if (entry.kind === "row") return raw(`row${rows.indexOf(resolved)}`);
    const [neutral, operator] = entry.operator === "and" ? ["TRUE", " AND "] : ["FALSE", " OR "];
    return sql`(${raw(entry.negation ? "NOT" : "")} (${join([raw(neutral), ...children.map(holds)], operator)}))`;
  }
  const among = (test: Sql) => sql`coalesce(sum(people) FILTER (WHERE ${test}), 0)::int`;
  const counts = (tests: Sql[]) => sql`ARRAY[${join([raw("NULL::int"), ...tests.map((test) => sql`${among(test)}`)])}]`;
  const passed = root.children.map((_, index) => join(root.children.slice(0, index + 1).map(holds), " AND "));
  const { joined, isMember } = membership(segmentId);

  // People are first grouped by the rows they pass, which runs in parallel and leaves few groups to count.
  const positions = Array.from({ length: columns.length + 1 }, (_, index) => index + 1);
  const [result] = await db.query<{
    total: number;
    joins: number;
    leaves: number;
    entries: number[];
    remaining: number[];
  }>(sql`
    SELECT ${among(raw("TRUE"))} AS total, ${counts(entries.map(holds))} AS entries, ${counts(passed)} AS remaining,
      ${among(sql`${holds(root)} AND NOT member`)} AS joins,
      ${among(sql`member AND NOT ${holds(root)}`)} AS leaves
    FROM (SELECT ${join([sql`${isMember} AS member`, ...columns])}, count(*) AS people
      FROM profiles p ${sample?.clause ?? empty} ${query.joined} ${joined} GROUP BY ${raw(positions.join())}) tested`);

  const scaled = (count = 0) => Math.round(count / (sample?.share ?? 1));
  return {
    total: scaled(result?.total),
    rows: Object.fromEntries(entries.map(({ address }, index) => [keyOf(address), scaled(result?.entries[index + 1])])),
    remaining: root.children.map((_, index) => scaled(result?.remaining[index + 1])),
    joins: scaled(result?.joins),
    leaves: scaled(result?.leaves),
  };
}

export interface PeopleWanted {
  segmentId?: string;
  which: "matches" | "joins" | "leaves";
  offset: number;
  limit: number;
}

/** People who match a draft, or whom saving it would move. `isMember` is about the saved segment. */
export async function peopleOfDraft(db: Queryable, node: Node, moment: Moment, wanted: PeopleWanted) {
  const query = new ProfileQuery(moment);
  const holds = query.where(node);
  const { joined, isMember } = membership(wanted.segmentId);
  const where = { matches: holds, joins: sql`${holds} AND NOT ${isMember}`, leaves: sql`${isMember} AND NOT ${holds}` };
  const rows = await db.query<ProfileRow & { member: boolean }>(sql`
    SELECT ${PROFILE_COLUMNS}, page.member FROM (
      SELECT p.id, ${isMember} AS member FROM ${query.from} ${joined} WHERE ${where[wanted.which]}
      ORDER BY p.id LIMIT ${wanted.limit} OFFSET ${wanted.offset}
    ) page JOIN profiles p USING (id) ORDER BY p.id`);
  return rows.map((row) => ({ profile: toProfile(row), isMember: row.member }));
}

import sql, { raw, type Sql } from "sql-template-tag";
import { clampInstant } from "@/lib/conditions/date-math";
import type { Path } from "@/lib/conditions/path";
import type { FixedTest } from "@/lib/conditions/tree";
import { rangeSql, testSql } from "./comparison";
import { type Source, valuesFrom } from "./values";

export const timestamp = (instant: number) => sql`${new Date(clampInstant(instant)).toISOString()}::timestamptz`;

/** Whether `group.name` has a value. Reports ask it of every session for each goal's mark, which is a text or absent. */
function hasMark(root: Sql, group: string, name: string): Sql {
  const holder = sql`${root} -> ${group}::text`;
  const general = testSql({ kind: "exists" }, valuesFrom({ root, path: [group, name] }), "UTC");
  return sql`CASE coalesce(jsonb_typeof(${holder} -> ${name}::text), 'null') WHEN 'string' THEN TRUE
    WHEN 'null' THEN jsonb_typeof(${holder}) IS NOT DISTINCT FROM 'array' AND ${general} ELSE ${general} END`;
}

/** The same test written so that an index or a join can serve it, where there is such a way. */
export function indexedTest(source: Source, path: Path, test: FixedTest, timeZone: string): Sql | undefined {
  if (source.item === "other") return undefined;
  const row = raw(source.alias);
  const [field, key, name] = path;

  const isMark = field === "systemProperties" && path.length === 3 && source.item !== "event";
  if (isMark && test.kind === "exists" && typeof key === "string" && typeof name === "string") {
    return hasMark(sql`${row}.system_properties`, key, name);
  }

  if (source.item === "profile" && field === "segments" && path.length === 1) {
    return sql`EXISTS (SELECT FROM memberships m
      WHERE m.profile_id = ${row}.id AND ${testSql(test, raw("to_jsonb(m.segment_id)"), timeZone)})`;
  }
  if (source.item === "profile" && field === "scores" && path.length === 2 && typeof key === "string") {
    return sql`EXISTS (SELECT FROM scores c
      WHERE c.profile_id = ${row}.id AND c.plan_id = ${key} AND ${testSql(test, raw("to_jsonb(c.value)"), timeZone)})`;
  }
  if (source.item === "profile" || path.length > 1) return undefined;

  if (source.item === "event" && field === "eventType" && test.kind === "textIn") {
    return test.texts.length === 1
      ? sql`${row}.type_key = ${test.texts[0]}`
      : sql`${row}.type_key = ANY (${test.texts})`;
  }
  if (field === "timeStamp" && test.kind === "instantRange") return rangeSql(sql`${row}.time_stamp`, test, timestamp);
  return undefined;
}

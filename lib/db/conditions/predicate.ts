import sql, { raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Path } from "@/lib/conditions/path";
import {
  type CompareNode,
  type HistoryNode,
  type Holder,
  isHistoryNode,
  type Node,
  nodesOf,
} from "@/lib/conditions/tree";
import { and, comparisonSql, FALSE, not, or, TRUE, testSql } from "./comparison";
import { indexedTest } from "./indexed";
import { shortcut } from "./shortcuts";
import { jsonPath, type Source, type Start, startOf, textFrom, valuesFrom } from "./values";

export interface Setting {
  source: Source;
  moment: Moment;
  /** Only profiles have a history. */
  history?(node: HistoryNode): Sql;
}

const OBJECTS_IN_LISTS = raw(`'strict $[*] ? (@.type() == "array") [*] ? (@.type() == "object")'`);

/** False for every row. The planner drops a table whose filter is a plain FALSE, and Citus then refuses its joins. */
export const nobody = (profileId: Sql) => sql`(${profileId} < '')`;

const elementAt = (depth: number) => raw(`element${depth}`);

function start(holder: Holder, path: Path, { source, moment }: Setting): Start {
  return typeof holder === "object" ? { root: elementAt(holder.element), path } : startOf(source, path, moment);
}

function compareSql(node: CompareNode, setting: Setting): Sql {
  const { source, moment } = setting;
  const place = start(node.holder, node.path, setting);
  const [stored, text] = [valuesFrom(place), node.total ? undefined : textFrom(place)];
  const values = node.total ? sql`portrait_total(${stored})` : stored;
  const mayUseIndex = !node.total && typeof node.holder === "string";
  return comparisonSql(node.comparison, moment, (test) => {
    const indexed = mayUseIndex ? indexedTest(source, node.path, test, moment.timeZone) : undefined;
    if (indexed) return indexed;
    const general = testSql(test, values, moment.timeZone);
    return text ? shortcut(test, { json: stored, text }, general) : general;
  });
}

const readsOtherTables = (node: Node) =>
  isHistoryNode(node) ||
  (node.kind === "compare" && node.holder === "profile" && ["segments", "scores"].includes(String(node.path[0])));

const idOf = (source: Source) =>
  source.item === "other" ? sql`(${source.document} ->> 'itemId')` : raw(`${source.alias}.id`);

function nodeSql(node: Node, setting: Setting, depth: number): Sql {
  switch (node.kind) {
    case "always":
      return TRUE;
    case "and":
      return and(node.children.map((child) => nodeSql(child, setting, depth)));
    case "or":
      return or(node.children.map((child) => nodeSql(child, setting, depth)));
    case "not":
      return not(nodeSql(node.child, setting, depth));
    case "compare":
      return compareSql(node, setting);
    case "nested": {
      const { root, path } = start(node.holder, node.path, setting);
      const element = elementAt(depth);
      // One function, because Citus cannot pass on a subquery in which a second reads the first.
      const lists = sql`jsonb_path_query_array(${root}, ${jsonPath(path)}::jsonpath)`;
      const objects = sql`jsonb_path_query(${lists}, ${OBJECTS_IN_LISTS}) AS ${element}`;
      // Citus takes a subquery to the shards only beside a sharded table.
      const from =
        setting.source.item === "profile" && nodesOf(node.child).some(readsOtherTables)
          ? sql`(SELECT ${objects} FROM profiles own WHERE own.id = ${idOf(setting.source)}) elements`
          : objects;
      return sql`EXISTS (SELECT FROM ${from}
        WHERE ${nodeSql(node.child, setting, depth + 1)})`;
    }
    case "ids":
      return sql`${idOf(setting.source)} = ANY (${node.ids}::text[])`;
    case "bucket": {
      const digest = sql`sha256(convert_to(${`${node.salt}:`} || ${idOf(setting.source)}, 'UTF8'))`;
      const bucket = sql`(('x' || left(encode(${digest}, 'hex'), 8))::bit(32)::bigint::float8 / 4294967296 * 100)`;
      return sql`(${bucket} >= ${node.fromPercent} AND ${bucket} < ${node.toPercent})`;
    }
    case "count":
    case "aggregate":
    case "sequence":
      if (!setting.history) throw new Error("A condition on past events or sessions can only be compiled for profiles");
      return setting.history(node);
  }
}

/** A boolean expression, never NULL, that holds exactly where `evaluate` does. */
export function predicateSql(node: Node, setting: Setting): Sql {
  const { source } = setting;
  const holds = nodeSql(node, setting, 0);
  if (holds !== FALSE || source.item === "other") return holds;
  return nobody(raw(`${source.alias}.${source.item === "profile" ? "id" : "profile_id"}`));
}

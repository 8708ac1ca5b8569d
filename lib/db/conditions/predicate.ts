import sql, { raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Path } from "@/lib/conditions/path";
import type { CompareNode, HistoryNode, Holder, Node } from "@/lib/conditions/tree";
import { and, comparisonSql, or, testSql } from "./comparison";
import { indexedTest } from "./indexed";
import { jsonPath, type Source, type Start, startOf, valuesFrom } from "./values";

export interface Setting {
  source: Source;
  moment: Moment;
  /** Only profiles have a history. */
  history?(node: HistoryNode): Sql;
}

const elementAt = (depth: number) => raw(`element${depth}`);

function start(holder: Holder, path: Path, { source, moment }: Setting): Start {
  return typeof holder === "object" ? { root: elementAt(holder.element), path } : startOf(source, path, moment);
}

function compareSql(node: CompareNode, setting: Setting): Sql {
  const { source, moment } = setting;
  const stored = valuesFrom(start(node.holder, node.path, setting));
  const values = node.total ? sql`portrait_total(${stored})` : stored;
  const mayUseIndex = !node.total && typeof node.holder === "string";
  return comparisonSql(node.comparison, moment, (test) => {
    const indexed = mayUseIndex ? indexedTest(source, node.path, test, moment.timeZone) : undefined;
    return indexed ?? testSql(test, values, moment.timeZone);
  });
}

const idOf = (source: Source) =>
  source.item === "other" ? sql`(${source.document} ->> 'itemId')` : raw(`${source.alias}.id`);

/** A boolean expression, never NULL, that holds exactly where `evaluate` does. */
export function predicateSql(node: Node, setting: Setting, depth = 0): Sql {
  switch (node.kind) {
    case "always":
      return raw("TRUE");
    case "and":
      return and(node.children.map((child) => predicateSql(child, setting, depth)));
    case "or":
      return or(node.children.map((child) => predicateSql(child, setting, depth)));
    case "not":
      return sql`(NOT ${predicateSql(node.child, setting, depth)})`;
    case "compare":
      return compareSql(node, setting);
    case "nested": {
      const { root, path } = start(node.holder, node.path, setting);
      const element = elementAt(depth);
      return sql`EXISTS (SELECT FROM jsonb_path_query(${root}, ${jsonPath(path)}::jsonpath) AS list,
        jsonb_array_elements(CASE jsonb_typeof(list) WHEN 'array' THEN list END) AS ${element}
        WHERE jsonb_typeof(${element}) = 'object' AND ${predicateSql(node.child, setting, depth + 1)})`;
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

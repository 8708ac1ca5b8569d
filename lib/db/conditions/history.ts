import sql, { empty, join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { fixWindow } from "@/lib/conditions/fix-time";
import { AVERAGE_DECIMALS } from "@/lib/conditions/tally";
import type { AggregateNode, CountNode, HistoryNode, Node, SequenceNode, Window } from "@/lib/conditions/tree";
import { comparisonSql, FALSE, not, rangeSql, testSql } from "./comparison";
import { timestamp } from "./indexed";
import { nobody, predicateSql } from "./predicate";
import { valuesSql } from "./values";

/** Limits a query to some people, given the column that holds the profile id. */
export type Narrowing = (profileId: Sql) => Sql;

interface Scope {
  moment: Moment;
  narrow: Narrowing;
}

const ALL_TIME: Window = {};

/** A later step can fall after the window, but never before it. */
const windowOfStep = ({ window }: SequenceNode, index: number): Window =>
  index === 0 ? window : { days: window.days, from: window.from };

/** The FROM and WHERE of the events or sessions that match a filter inside a window. */
function matching(item: "event" | "session", alias: string, filter: Node, window: Window, scope: Scope): Sql {
  const row = raw(alias);
  const { first, last } = fixWindow(window, scope.moment);
  return sql`FROM ${raw(`${item}s`)} ${row}
    WHERE ${scope.narrow(sql`${row}.profile_id`)} AND ${row}.time_stamp BETWEEN ${timestamp(first)} AND ${timestamp(last)}
    AND ${predicateSql(filter, { source: { item, alias }, moment: scope.moment })}`;
}

const counted = (node: CountNode, scope: Scope) => matching(node.of, "h", node.filter, node.window, scope);

const valuesOf = (node: AggregateNode, moment: Moment) => valuesSql({ item: "event", alias: "h" }, node.path, moment);

/** One row for each value `v` that the function reads; a count and a sum take each event whole. */
function aggregated(node: AggregateNode, scope: Scope): Sql {
  const events = matching("event", "h", node.filter, node.window, scope);
  if (node.function === "count" || node.function === "sum") return events;
  const values = valuesOf(node, scope.moment);
  return sql`FROM (SELECT h.profile_id, jsonb_path_query(${values}, 'lax $[*]') AS v ${events}) h`;
}

const sumOf = (node: AggregateNode, moment: Moment) =>
  sql`coalesce(sum(${node.function === "sum" ? sql`portrait_sum(${valuesOf(node, moment)})` : raw("portrait_amount(v)")}), 0)`;
const AMOUNTS = raw("count(portrait_amount(v))");

function extreme(node: AggregateNode, { timeZone }: Moment): Sql {
  const value = node.onInstants ? sql`portrait_instant(v, ${timeZone})` : raw("portrait_number(v)");
  return node.function === "min" ? sql`min(${value})` : sql`max(${value})`;
}

function aggregateValue(node: AggregateNode, moment: Moment): Sql {
  switch (node.function) {
    case "count":
      return raw("count(*)");
    case "countDistinct":
      return raw(`count(DISTINCT portrait_text(v) COLLATE "C")`);
    case "sum":
      return sumOf(node, moment);
    case "avg":
      return sql`div(${sumOf(node, moment)} * ${raw(`1e${AVERAGE_DECIMALS}`)}, nullif(${AMOUNTS}, 0)) * ${raw(`1e-${AVERAGE_DECIMALS}`)}`;
    case "min":
    case "max":
      return extreme(node, moment);
  }
}

/** The events at which step `index` is reached and from which all later steps can be. */
function sequenceFrom(node: SequenceNode, index: number, scope: Scope): Sql {
  const [step, next] = [node.steps[index], node.steps[index + 1]];
  if (!step) return empty;
  const events = matching("event", `step${index}`, step.filter, windowOfStep(node, index), scope);
  if (!next) return events;

  const [at, nextAt] = [raw(`step${index}.time_stamp`), raw(`step${index + 1}.time_stamp`)];
  const samePerson: Narrowing = (profileId) => sql`${profileId} = ${raw(`step${index}.profile_id`)}`;
  const deadline = next.withinMs === undefined ? undefined : sql`${at} + ${`${next.withinMs} milliseconds`}::interval`;
  const follows = sql`EXISTS (SELECT ${sequenceFrom(node, index + 1, { ...scope, narrow: samePerson })}
    AND ${nextAt} > ${at} ${deadline ? sql`AND ${nextAt} <= ${deadline}` : empty})`;
  if (!next.negated) return sql`${events} AND ${follows}`;
  return sql`${events} AND NOT ${follows} ${deadline ? sql`AND ${deadline} <= ${timestamp(scope.moment.now)}` : empty}`;
}

/**
 * Selects `profile_id` of the people with matching history for whom the node gives `outcome`. People with none are
 * never selected, so ask for the opposite of what the node gives for them.
 */
export function peopleWhere(node: HistoryNode, outcome: boolean, scope: Scope): Sql {
  if (node.kind === "sequence") return sql`SELECT DISTINCT step0.profile_id ${sequenceFrom(node, 0, scope)}`;
  const { moment } = scope;
  function grouped(rows: Sql, holds: Sql): Sql {
    const wanted = outcome ? holds : not(holds);
    return sql`SELECT h.profile_id ${rows} GROUP BY h.profile_id HAVING ${wanted === FALSE ? nobody(raw("h.profile_id")) : wanted}`;
  }
  if (node.kind === "count") {
    const most = node.most ?? Number.MAX_SAFE_INTEGER;
    return grouped(counted(node, scope), sql`(count(*) BETWEEN ${node.least} AND ${most})`);
  }
  const value = sql`(${aggregateValue(node, moment)})::float8`;
  const holds = comparisonSql(node.comparison, moment, (test) =>
    test.kind === "numberRange"
      ? sql`(${rangeSql(value, test, (bound) => sql`${bound}::float8`)} IS TRUE)`
      : testSql(test, sql`to_jsonb(${value})`, moment.timeZone),
  );
  return grouped(aggregated(node, scope), holds);
}

/** Selects `profile_id` of the people who have an event or a session that matches the filter. */
export const peopleWith = (item: "event" | "session", filter: Node, moment: Moment) =>
  sql`SELECT h.profile_id ${matching(item, "h", filter, ALL_TIME, { moment, narrow: (id) => sql`${id} <> ''` })}`;

function aggregateTally(node: AggregateNode, moment: Moment): Sql {
  switch (node.function) {
    case "count":
      return raw("'count', count(*)");
    case "countDistinct":
      return raw("'count', count(*), 'distinct', array_remove(array_agg(DISTINCT portrait_text(v)), NULL)");
    case "sum":
      return sql`'count', count(*), 'sum', ${sumOf(node, moment)}::text`;
    case "avg":
      return sql`'count', ${AMOUNTS}, 'sum', ${sumOf(node, moment)}::text`;
    case "min":
    case "max":
      return sql`'count', count(*), 'extreme', ${extreme(node, moment)}`;
  }
}

export interface TallyOptions {
  /** Sessions that the caller has at hand and tallies itself. */
  exceptSessions?: string[];
  /** Counts to the end. Otherwise counting stops as soon as the answer is settled. */
  exact?: boolean;
}

/** A subquery that gives one person's `Tally` as JSON. */
export function tallySql(node: HistoryNode, profileId: Sql, moment: Moment, options: TallyOptions = {}): Sql {
  const scope: Scope = { moment, narrow: (column) => sql`${column} = ${profileId}` };
  if (node.kind === "aggregate") {
    return sql`(SELECT jsonb_strip_nulls(jsonb_build_object(${aggregateTally(node, moment)})) ${aggregated(node, scope)})`;
  }
  if (node.kind === "count") {
    const others = node.of === "session" ? sql`AND h.id <> ALL (${options.exceptSessions ?? []}::text[])` : empty;
    const enough = options.exact ? null : Math.max(node.least, (node.most ?? -1) + 1);
    return sql`(SELECT jsonb_build_object('count', count(*)) FROM (SELECT ${counted(node, scope)} ${others} LIMIT ${enough}) found)`;
  }
  const times = node.steps.map(({ filter }, index) => {
    const events = matching("event", "h", filter, windowOfStep(node, index), scope);
    return sql`ARRAY(SELECT round(date_part('epoch', h.time_stamp) * 1000) ${events})`;
  });
  return sql`jsonb_build_object('count', 0, 'times', jsonb_build_array(${join(times)}))`;
}

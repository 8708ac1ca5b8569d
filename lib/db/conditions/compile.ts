import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { EMPTY_TALLY, tallyHolds } from "@/lib/conditions/tally";
import { type HistoryNode, isHistoryNode, type Node } from "@/lib/conditions/tree";
import { type Narrowing, peopleWhere } from "./history";
import { predicateSql } from "./predicate";
import { PROFILES, type Source } from "./values";

/** A condition on events (`EVENTS`, alias e), sessions (`SESSIONS`, alias s) or any JSON object. */
export const whereSql = (node: Node, source: Source, moment: Moment) => predicateSql(node, { source, moment });

export interface ProfileQueryOptions {
  /**
   * Looks up each profile's history by itself, which suits a sample or a page. By default every history node is worked
   * out for all people at once and joined, which suits a count.
   */
  oneByOne?: boolean;
  /** Repeats inside those joins a limit that the caller puts on `p.id`. */
  narrow?: Narrowing;
}

/** Compiles conditions on `profiles p`. Those compiled by one query share their joins. Read `from` last. */
export class ProfileQuery {
  private readonly joins = new Map<string, { alias: Sql; people: Sql }>();

  constructor(
    private readonly moment: Moment,
    private readonly options: ProfileQueryOptions = {},
  ) {}

  where(node: Node): Sql {
    return predicateSql(node, { source: PROFILES, moment: this.moment, history: (past) => this.history(past) });
  }

  /** The joins alone, to follow any FROM item named `p`. */
  get joined(): Sql {
    const joins = [...this.joins.values()].map(
      ({ alias, people }) => sql`LEFT JOIN (${people}) ${alias} ON ${alias}.profile_id = p.id`,
    );
    return join([raw(""), ...joins], " ");
  }

  get from(): Sql {
    return sql`profiles p ${this.joined}`;
  }

  private history(node: HistoryNode): Sql {
    const { moment, options } = this;
    const withoutHistory = tallyHolds(node, EMPTY_TALLY, moment);
    if (options.oneByOne) {
      const person = peopleWhere(node, !withoutHistory, { moment, narrow: (id) => sql`${id} = p.id` });
      return withoutHistory ? sql`(NOT EXISTS (${person}))` : sql`EXISTS (${person})`;
    }
    const key = JSON.stringify(node);
    const known = this.joins.get(key) ?? {
      alias: raw(`history${this.joins.size}`),
      people: peopleWhere(node, !withoutHistory, { moment, narrow: options.narrow ?? (() => raw("TRUE")) }),
    };
    this.joins.set(key, known);
    return sql`(${known.alias}.profile_id IS ${raw(withoutHistory ? "NULL" : "NOT NULL")})`;
  }
}

/** Selects the ids of those who match, where their history alone says so. Some of them may have no profile. */
export function peopleByHistory(node: Node, moment: Moment): Sql | undefined {
  const [only, another] = node.kind === "and" || node.kind === "or" ? node.children : [node];
  if (!only || another || !isHistoryNode(only) || tallyHolds(only, EMPTY_TALLY, moment)) return undefined;
  return peopleWhere(only, true, { moment, narrow: () => raw("TRUE") });
}

/** The usual case: one condition, for `SELECT … FROM ${from} WHERE ${where}`. */
export function profilesWhere(node: Node, moment: Moment, options?: ProfileQueryOptions): { from: Sql; where: Sql } {
  const query = new ProfileQuery(moment, options);
  const where = query.where(node);
  return { from: query.from, where };
}

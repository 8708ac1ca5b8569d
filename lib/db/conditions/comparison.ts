import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { fixTest } from "@/lib/conditions/fix-time";
import type { Comparison, FixedTest, Range } from "@/lib/conditions/tree";

/** Constants are worked out here, so that a caller can tell by identity when a whole condition is one. */
export const [TRUE, FALSE] = [raw("TRUE"), raw("FALSE")];

const connective = (word: string, neutral: Sql, decisive: Sql) => (parts: Sql[]) => {
  const open = parts.filter((part) => part !== neutral);
  if (open.includes(decisive)) return decisive;
  return open.length === 0 ? neutral : join(open, ` ${word} `, "(", ")");
};

export const and = connective("AND", TRUE, FALSE);
export const or = connective("OR", FALSE, TRUE);

export function not(part: Sql): Sql {
  if (part === TRUE) return FALSE;
  return part === FALSE ? TRUE : sql`(NOT ${part})`;
}

/** `value` lies in the range, whose bounds `spell` writes in SQL. */
export const rangeSql = <Value>(value: Sql, { lower, upper }: Range<Value>, spell: (bound: Value) => Sql) =>
  and([
    ...(lower ? [sql`${value} ${raw(lower.inclusive ? ">=" : ">")} ${spell(lower.value)}`] : []),
    ...(upper ? [sql`${value} ${raw(upper.inclusive ? "<=" : "<")} ${spell(upper.value)}`] : []),
  ]);

const bounds = ({ lower, upper }: Range<string | number>) =>
  sql`${lower?.value ?? null}, ${lower?.inclusive ?? null}, ${upper?.value ?? null}, ${upper?.inclusive ?? null}`;

function likePattern(fragment: string, at: "start" | "end" | "anywhere"): string {
  return `${at === "start" ? "" : "%"}${fragment.replace(/[\\%_]/g, "\\$&")}${at === "end" ? "" : "%"}`;
}

/** Whether some value in `values` (see `valuesFrom`) passes the test. */
export function testSql(test: FixedTest, values: Sql, timeZone: string): Sql {
  switch (test.kind) {
    case "exists":
      return sql`portrait_exists(${values})`;
    case "textIn":
      return sql`portrait_text_in(${values}, ${test.texts}, ${test.booleans})`;
    case "numberIn":
      return sql`portrait_number_in(${values}, ${test.numbers})`;
    case "instantIn":
      return sql`portrait_instant_in(${values}, ${test.instants}, ${timeZone})`;
    case "textRange":
      return sql`portrait_text_range(${values}, ${bounds(test)}, ${test.skipsNumbers})`;
    case "numberRange":
      return sql`portrait_number_range(${values}, ${bounds(test)}, ${test.skipsTexts})`;
    case "instantRange":
      return sql`portrait_instant_range(${values}, ${bounds(test)}, ${timeZone})`;
    case "monthDayIn":
      return sql`portrait_month_day_in(${values}, ${test.monthDays}, ${timeZone})`;
    case "substring":
      return sql`portrait_like(${values}, ${test.fragments.map((fragment) => likePattern(fragment, test.at))})`;
    case "pattern":
      return sql`portrait_matches(${values}, ${test.source})`;
    case "near":
      return sql`portrait_near(${values}, ${test.center.lat}, ${test.center.lon}, ${test.metres})`;
    case "inside": {
      const { southWest, northEast } = test;
      return sql`portrait_inside(${values}, ${southWest.lat}, ${southWest.lon}, ${northEast.lat}, ${northEast.lon})`;
    }
  }
}

export function comparisonSql(comparison: Comparison, moment: Moment, passes: (test: FixedTest) => Sql): Sql {
  const tests = comparison.tests.map((test) => passes(fixTest(test, moment)));
  const holds = comparison.every ? and(tests) : or(tests);
  return comparison.negated ? not(holds) : holds;
}

import sql, { raw, type Sql } from "sql-template-tag";
import type { FixedTest, Range } from "@/lib/conditions/tree";
import { DAY, ISO_TIME_PATTERN, isStorableInstant } from "@/lib/model/instant";
import { rangeSql } from "./comparison";

// The general SQL functions look a value up several times and convert it in full. These settle most values of a scan
// from one or two looks, and leave the rest to the general function, so they change no answer.

/** The values at a path, and the same as text. */
export interface Operand {
  json: Sql;
  text: Sql;
}

const byType = (json: Sql, type: "number" | "string", quick: Sql, general: Sql) =>
  sql`CASE coalesce(jsonb_typeof(${json}), 'null') WHEN ${raw(`'${type}'`)} THEN ${quick} WHEN 'null' THEN FALSE ELSE ${general} END`;

const BEYOND_ASCII = 128;

/** ASCII that could not be the JSON of a list, an object or a boolean. */
const PLAIN_TEXT = /^(?![[{]|true$|false$)[ -~]*$/;

/** The same test by first letters for the elements of a list, which is far cheaper than a loop over them. */
function mayHoldOne(json: Sql, initials: number[]): Sql {
  const starts = initials.map((code) =>
    code === BEYOND_ASCII ? '@ > "~"' : `@ starts with ${JSON.stringify(code === 0 ? "" : String.fromCharCode(code))}`,
  );
  return sql`${json} @? ${`lax $[*] ? (${starts.join(" || ")} || @.type() != "string")`}::jsonpath`;
}

/**
 * Only a list, or a text that starts beyond ASCII, can equal a text with another first letter. That test is joined by
 * AND, so that the planner runs it before the dearer tests of the other rows.
 */
function byInitial({ json, text }: Operand, texts: string[], booleans: boolean[], general: Sql): Sql {
  const spellings = ["[", ...booleans.map(String), ...texts, ...texts.map((each) => each.toUpperCase())];
  const initials = new Set([
    BEYOND_ASCII,
    ...spellings.map((each) => Math.min(each.codePointAt(0) ?? 0, BEYOND_ASCII)),
  ]);
  return sql`(least(coalesce(ascii(${text}), -1), ${raw(String(BEYOND_ASCII))}) = ANY (${[...initials]}::int[])
    AND (lower(${text} COLLATE "C") = ANY (${texts.filter((each) => PLAIN_TEXT.test(each))}::text[])
      OR (${mayHoldOne(json, [...initials])} AND ${general})))`;
}

/** Days that exist whatever the year, which leaves out 29 February. */
const SURE_DAY = "(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31";
/** It has no lookahead and captures nothing, as either slows PostgreSQL's matching. */
const SURE_DATE = `^[1-9][0-9]{3}-(${SURE_DAY})${ISO_TIME_PATTERN}$`.replace(/\((?!\?)/g, "(?:");
/** No time zone moves a date further than this from the day that is written in it. */
const MARGIN_MS = 2 * DAY;

/** ISO dates sort as text, so only those within days of a bound need to be read. */
function byWrittenDay({ text }: Operand, { lower, upper }: Range<number>, general: Sql): Sql {
  const edges = [lower, upper].flatMap((bound) => (bound ? [bound.value - MARGIN_MS, bound.value + MARGIN_MS] : []));
  if (!edges.every(isStorableInstant)) return general;
  const written = sql`${text} COLLATE "C"`;
  const within = (margin: number) => {
    const dayOf = (instant: number) => new Date(instant).toISOString().slice(0, 10);
    const days = {
      lower: lower && { value: dayOf(lower.value - margin), inclusive: true },
      upper: upper && { value: dayOf(upper.value + margin), inclusive: false },
    };
    return rangeSql(written, days, (day) => sql`${day}`);
  };
  return sql`CASE WHEN ${within(-MARGIN_MS)} AND ${written} ~ ${SURE_DATE} THEN TRUE
    WHEN NOT ${within(MARGIN_MS)} AND ${written} LIKE '____-%' THEN FALSE ELSE ${general} END`;
}

/** A date with no time has its month and day in every zone. */
function byWrittenMonthDay({ text }: Operand, monthDays: number[], general: Sql): Sql {
  const written = monthDays.map((day) => String(day).padStart(4, "0").replace(/^../, "$&-"));
  return sql`CASE WHEN ${text} LIKE '____-__-__' AND substr(${text}, 6) <> ALL (${written}::text[]) THEN FALSE ELSE ${general} END`;
}

/** The same answer as `general`, sooner. */
export function shortcut(test: FixedTest, operand: Operand, general: Sql): Sql {
  const { json } = operand;
  switch (test.kind) {
    case "textIn":
      return byInitial(operand, test.texts, test.booleans, general);
    case "numberRange": {
      const areFinite = [test.lower, test.upper].every((bound) => Number.isFinite(bound?.value ?? 0));
      const inRange = rangeSql(json, test, (bound) => sql`${JSON.stringify(bound)}::jsonb`);
      return areFinite ? byType(json, "number", inRange, general) : general;
    }
    case "instantRange":
      return byType(json, "string", byWrittenDay(operand, test, general), general);
    case "monthDayIn":
      return byType(json, "string", byWrittenMonthDay(operand, test.monthDays, general), general);
    default:
      return general;
  }
}

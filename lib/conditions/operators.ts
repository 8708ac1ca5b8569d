import { InputError, within } from "@/lib/model/errors";
import { isIsoDate } from "@/lib/model/instant";
import type { Properties } from "@/lib/model/json";
import { type DateExpression, parseDate, tryParseDate } from "./date-math";
import { readNearTest } from "./distance";
import { fold } from "./fold";
import { type Operand, readOperand } from "./operand";
import { portablePattern } from "./regex";
import type { Comparison, Range, Test } from "./tree";
import { asNumber } from "./values";

/** How many values an operator takes: one from the singular parameters, the others from the plural ones. */
export type Arity = "none" | "one" | "two" | "many" | "place";

interface Operator {
  arity: Arity;
  comparison(values: Properties): Comparison;
}

// People write "yes" for a column of yes and no, which is stored as booleans.
const BOOLEAN_WORDS = new Map([
  ["true", true],
  ["yes", true],
  ["false", false],
  ["no", false],
]);

const present = <Value>(values: (Value | undefined)[]) => values.filter((value) => value !== undefined);

function equalityTest(operand: Operand): Test {
  if (operand.domain === "number") return { kind: "numberIn", numbers: present(operand.values) };
  if (operand.domain === "date") return { kind: "instantIn", dates: present(operand.values) };
  const texts = present(operand.values).map(fold);
  return { kind: "textIn", texts, booleans: present(texts.map((text) => BOOLEAN_WORDS.get(text))) };
}

const equality = (operand: Operand): Comparison => ({ tests: [equalityTest(operand)] });

const MAX_ALL_VALUES = 100;

function eachEqual(operand: Operand): Comparison {
  if (operand.values.length > MAX_ALL_VALUES) {
    throw InputError.at([operand.parameter], `This operator takes at most ${MAX_ALL_VALUES} values`);
  }
  // Slicing keeps the values' type, which the compiler loses across the union.
  const alone = (index: number) => ({ ...operand, values: operand.values.slice(index, index + 1) }) as Operand;
  const tests = operand.values.map((_, index) => equalityTest(alone(index)));
  return { every: true, tests: tests.length > 0 ? tests : [{ kind: "exists" }] };
}

/** Which ends of a range the operand's values are, and whether each is included. */
type Ends = { lower?: boolean; upper?: boolean };

function rangeOf<Value>(values: (Value | undefined)[], { lower, upper }: Ends): Range<Value> {
  const bound = (value: Value | undefined, inclusive: boolean | undefined) =>
    value === undefined || inclusive === undefined ? undefined : { value, inclusive };
  return { lower: bound(values[0], lower), upper: bound(values.at(-1), upper) };
}

/** "After today" and "up to today" both mean the end of today, so those two ends round up. */
function instantRange(dates: (DateExpression | undefined)[], ends: Ends): Test {
  const { lower, upper } = rangeOf(dates, ends);
  return {
    kind: "instantRange",
    lower: lower && { ...lower, value: { ...lower.value, roundUp: !lower.inclusive } },
    upper: upper && { ...upper, value: { ...upper.value, roundUp: upper.inclusive } },
  };
}

const looksLikeDate = (text: string) => (isIsoDate(text) || /^now|\|\|/.test(text)) && tryParseDate(text) !== undefined;

const ordering =
  (ends: Ends) =>
  (operand: Operand): Comparison => {
    if (operand.domain === "number") {
      return { tests: [{ kind: "numberRange", skipsTexts: false, ...rangeOf(operand.values, ends) }] };
    }
    if (operand.domain === "date") return { tests: [instantRange(operand.values, ends)] };

    const texts = operand.values;
    if (present(texts).every(looksLikeDate)) return { tests: [instantRange(texts.map(tryParseDate), ends)] };
    const isNumeric = present(texts).every((text) => asNumber(text) !== undefined);
    const folded = texts.map((text) => (text === undefined ? undefined : fold(text)));
    const asTexts: Test = { kind: "textRange", skipsNumbers: isNumeric, ...rangeOf(folded, ends) };
    const asNumbers: Test = { kind: "numberRange", skipsTexts: true, ...rangeOf(texts.map(asNumber), ends) };
    return { tests: isNumeric ? [asNumbers, asTexts] : [asTexts] };
  };

function textsOf(operand: Operand): string[] {
  if (operand.domain === "date") throw InputError.at([operand.parameter], "This operator compares text, not dates");
  return present<string | number>(operand.values).map(String);
}

const substring =
  (at: "start" | "end" | "anywhere") =>
  (operand: Operand): Comparison => ({ tests: [{ kind: "substring", at, fragments: textsOf(operand).map(fold) }] });

function pattern(operand: Operand): Comparison {
  const [text = ""] = textsOf(operand);
  return { tests: [{ kind: "pattern", source: within([operand.parameter], () => portablePattern(text)) }] };
}

function sameDay(operand: Operand): Comparison {
  if (operand.domain === "number") throw InputError.at([operand.parameter], "This operator needs a date");
  const [value] = operand.values;
  const date = typeof value === "object" ? value : within([operand.parameter], () => parseDate(value));
  const day = (roundUp: boolean): DateExpression => ({ ...date, steps: [...date.steps, { unit: "d", roundUp }] });
  const [lower, upper] = [day(false), day(true)].map((end) => ({ value: end, inclusive: true }));
  return { tests: [{ kind: "instantRange", lower, upper }] };
}

const taking = (arity: "one" | "two" | "many", build: (operand: Operand) => Comparison): Operator => ({
  arity,
  comparison: (values) => build(readOperand(values, arity)),
});

const opposite = ({ arity, comparison }: Operator): Operator => ({
  arity,
  comparison: (values) => ({ ...comparison(values), negated: true }),
});

const exists: Operator = { arity: "none", comparison: () => ({ tests: [{ kind: "exists" }] }) };
const equals = taking("one", equality);
const contains = taking("one", substring("anywhere"));
const isIn = taking("many", equality);
const isDay = taking("one", sameDay);
const distance: Operator = { arity: "place", comparison: (values) => ({ tests: [readNearTest(values)] }) };

export const OPERATORS = {
  exists,
  missing: opposite(exists),
  equals,
  notEquals: opposite(equals),
  greaterThan: taking("one", ordering({ lower: false })),
  greaterThanOrEqualTo: taking("one", ordering({ lower: true })),
  lessThan: taking("one", ordering({ upper: false })),
  lessThanOrEqualTo: taking("one", ordering({ upper: true })),
  between: taking("two", ordering({ lower: true, upper: true })),
  contains,
  notContains: opposite(contains),
  startsWith: taking("one", substring("start")),
  endsWith: taking("one", substring("end")),
  matchesRegex: taking("one", pattern),
  in: isIn,
  notIn: opposite(isIn),
  hasSomeOf: isIn,
  hasNoneOf: opposite(isIn),
  all: taking("many", eachEqual),
  inContains: taking("many", substring("anywhere")),
  isDay,
  isNotDay: opposite(isDay),
  distance,
};

export type OperatorName = keyof typeof OPERATORS;

export const isOperatorName = (name: unknown): name is OperatorName =>
  typeof name === "string" && Object.hasOwn(OPERATORS, name);

/** Reads `comparisonOperator` and its operand from a condition's parameters. */
export function readComparison(values: Properties): Comparison {
  const name = values.comparisonOperator;
  if (name == null || name === "") throw InputError.at(["comparisonOperator"], "Choose how to compare");
  if (!isOperatorName(name)) throw InputError.at(["comparisonOperator"], `${JSON.stringify(name)} is not an operator`);
  return OPERATORS[name].comparison(values);
}

import { dequal } from "dequal";
import { readWritten } from "../describe/operand";
import { type Context, textOf } from "../describe/parts";
import { itemAt } from "../describe/property";
import { fold } from "../fold";
import { findProperty, nameOfPath, uncapitalize } from "../vocabulary";
import { oppositeOf } from "./edits";
import { type Entry, entriesOf, type Group, keyOf, negated, outlineOf, wireOf } from "./outline";

/** A finished row that tests a property with one of the operators that have an exact opposite. */
interface Claim {
  /** The condition type and the path. */
  subject: string;
  path: string;
  test: "equals" | "exists" | "contains";
  isNegative: boolean;
  values: string[];
}

const TESTS: Record<string, Claim["test"]> = {
  equals: "equals",
  in: "equals",
  hasSomeOf: "equals",
  exists: "exists",
  contains: "contains",
};

function claimOf(entry: Entry): Claim[] {
  if (entry.kind === "group" || !entry.condition.type.endsWith("PropertyCondition")) return [];
  const { type, parameterValues } = entry.condition;
  const { operator, values } = readWritten(parameterValues, undefined);
  const isPositive = Object.hasOwn(TESTS, operator);
  const test = TESTS[isPositive ? operator : (oppositeOf(operator) ?? "")];
  if (!test || (test !== "exists" && values.length === 0)) return [];
  const path = textOf(parameterValues.propertyName);
  const isNegative = isPositive === Boolean(entry.negation);
  return [{ subject: `${type} ${path}`, path, test, isNegative, values: values.map((value) => fold(textOf(value))) }];
}

const pairsOf = <Value>(values: Value[]) =>
  values.flatMap((a, index) => values.slice(index + 1).map((b) => [a, b] as const));

/** Why the rows of a group, taken together, hold always (under "any") or never (under "all"). */
function clashIn({ operator, children }: Group, context: Context): string | undefined {
  const isAny = operator === "or";
  if (children.length === 0) return "This group is empty";
  if (pairsOf(children).some(([a, b]) => dequal(wireOf(negated(a)), wireOf(b))))
    return "One row is the opposite of another";

  for (const [a, b] of pairsOf(children.flatMap(claimOf))) {
    if (a.subject !== b.subject || a.test !== b.test) continue;
    const property = findProperty(context.vocabulary, itemAt(context), a.path);
    const name = uncapitalize(property?.name ?? nameOfPath(a.path));
    if (a.isNegative !== b.isNegative && dequal(a.values.toSorted(), b.values.toSorted())) {
      return `Two rows say the opposite about ${name}`;
    }
    const areApart =
      a.test === "equals" && !property?.multivalued && !a.values.some((value) => b.values.includes(value));
    if (areApart && a.isNegative === isAny && b.isNegative === isAny) {
      const advice = isAny ? "“is none of”" : "“is any of”";
      return `One ${name} cannot be both of these values; ${advice} may be what you mean`;
    }
  }
  return undefined;
}

function warningFor(entry: Entry, context: Context): string | undefined {
  if (entry.kind === "row") return undefined;
  const clash = clashIn(entry, context);
  if (!clash) return undefined;
  const holds = entry.children.length === 0 ? entry.operator === "and" : entry.operator === "or";
  return `This matches ${holds === Boolean(entry.negation) ? "no one" : "everyone"}. ${clash}.`;
}

/** Groups that are valid but match everyone or no one whatever the data, by the key of their address. */
export function warningsOf(condition: unknown, context: Context): Map<string, string> {
  const entries = condition == null ? [] : entriesOf(outlineOf(condition));
  return new Map(
    entries.flatMap(({ entry, address }) => {
      const warning = warningFor(entry, context);
      return warning ? [[keyOf(address), warning]] : [];
    }),
  );
}

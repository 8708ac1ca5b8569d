import { z } from "zod";
import { InputError } from "@/lib/model/errors";
import {
  COLUMN_TYPES,
  type ColumnPlan,
  columnName,
  dateOrder,
  decimalMark,
  type FileSurvey,
  type ImportPlan,
  importKind,
  openQuestions,
} from "@/lib/model/import";
import { identifier } from "@/lib/model/item";
import type { PropertyType } from "@/lib/model/property-type";
import { consentNamed, defaultPlan, typeFor } from "./default-plan";
import { cleanText, quoted } from "./files/rows";
import { squashed } from "./names";
import { pathTo } from "./paths";

const repeated = z.union([z.string().transform((one) => [one]), z.array(z.string())]).default([]);

/** What a script can say in a query string. Columns are named by their headers. */
export const scriptOptions = z.object({
  kind: importKind.default("profiles"),
  idColumn: z.string().optional(),
  matchColumn: z.string().optional(),
  matchProperty: z.string().optional(),
  timeColumn: z.string().optional(),
  eventType: identifier.optional(),
  scope: identifier.optional(),
  dateOrder: dateOrder.optional(),
  decimal: decimalMark.optional(),
  overwrite: z.stringbool().default(true),
  list: identifier.optional(),
  raiseEvents: z.stringbool().default(false),
  map: repeated,
  type: repeated,
  skip: repeated,
  consent: repeated,
  product: repeated,
});
export type ScriptOptions = z.output<typeof scriptOptions>;

function findColumn(survey: FileSurvey, option: string, name: string): number {
  const headers = survey.columns.map((_, column) => columnName(survey, column));
  const exact = headers.indexOf(cleanText(name));
  const column = exact >= 0 ? exact : headers.findIndex((header) => squashed(header) === squashed(name));
  if (column >= 0) return column;
  throw InputError.at([option], `The file has no column ${quoted(name)}. It has: ${headers.slice(0, 50).join(", ")}`);
}

/** Splits "Header:value" at its last colon. */
function pairOf(option: string, text: string): [string, string] {
  const [, left, right] = /^(.+):([^:]+)$/s.exec(text) ?? [];
  if (left && right) return [left, right];
  throw InputError.at([option], `Expected two parts with a colon between them, not ${quoted(text)}`);
}

const propertyPath = (name: string) => (/^properties[.[]/.test(name) ? name : pathTo("properties", name));

function changeColumns(plan: ImportPlan, survey: FileSurvey, declared: PropertyType[], options: ScriptOptions): void {
  function change(option: string, header: string, changes: (column: number) => Partial<ColumnPlan>): void {
    const column = findColumn(survey, option, header);
    Object.assign(plan.columns[column] ?? {}, changes(column));
  }
  for (const [header, name] of options.map.map((text) => pairOf("map", text))) {
    const known = declared.find(({ itemId }) => plan.kind === "profiles" && itemId === name);
    change("map", header, (column) => {
      const found = survey.columns[column];
      return { property: propertyPath(name), ...(found && { type: typeFor(found, known) }) };
    });
  }
  for (const [header, name] of options.type.map((text) => pairOf("type", text))) {
    const type = COLUMN_TYPES.find((type) => type === name);
    if (!type) throw InputError.at(["type"], `${quoted(name)} is none of ${COLUMN_TYPES.join(", ")}`);
    change("type", header, () => ({ type }));
  }
  for (const [header, key] of options.consent.map((text) => pairOf("consent", text))) {
    change("consent", header, () => ({ property: null, consent: consentNamed(key) }));
  }
  for (const header of options.skip) change("skip", header, () => ({ property: null, consent: undefined }));
  for (const column of plan.columns) {
    column.dateOrder = options.dateOrder ?? column.dateOrder;
    column.decimal = options.decimal ?? column.decimal;
  }
}

function productOf(survey: FileSurvey, text: string): ImportPlan["products"][number] {
  const [, name, first, second] = /^([^:]+):(.+)\*(.+)$/.exec(text) ?? [];
  if (!name || !first || !second) throw InputError.at(["product"], 'Expected a form such as "amount:Quantity*Price"');
  return {
    property: propertyPath(name),
    factors: [findColumn(survey, "product", first), findColumn(survey, "product", second)],
  };
}

const ASKED = {
  dateOrder: "could have the day or the month first. Send dateOrder=dmy or dateOrder=mdy",
  decimal: "could have a decimal point or a decimal comma. Send decimal=point or decimal=comma",
};

/** The wizard's proposal with the script's options applied. What the wizard would ask is an error here. */
export function scriptPlan(survey: FileSurvey, declared: PropertyType[], options: ScriptOptions): ImportPlan {
  const columnFor = (option: "idColumn" | "matchColumn" | "timeColumn") =>
    options[option] === undefined ? undefined : findColumn(survey, option, options[option]);
  const matchColumn = columnFor("matchColumn");
  const matchOn = (property: string) => (matchColumn === undefined ? undefined : { column: matchColumn, property });
  const mapped =
    matchColumn === undefined
      ? null
      : defaultPlan(survey, "profiles", declared, { match: matchOn("") }).columns[matchColumn]?.property;

  const plan = defaultPlan(survey, options.kind, declared, {
    idColumn: columnFor("idColumn"),
    match: matchOn(options.matchProperty ? propertyPath(options.matchProperty) : (mapped ?? "")),
    timeColumn: columnFor("timeColumn"),
    eventType: options.eventType,
  });
  changeColumns(plan, survey, declared, options);
  if (plan.match && !options.matchProperty)
    plan.match.property = plan.columns[plan.match.column]?.property ?? plan.match.property;
  if (options.product.length > 0) plan.products = options.product.map((text) => productOf(survey, text));

  const problems = openQuestions(survey, plan).map(({ column, about, example }) => ({
    path: [about],
    message: `In the column "${columnName(survey, column)}", ${quoted(example)} ${ASKED[about]}`,
  }));
  if (problems.length > 0) throw new InputError(problems);
  const { overwrite, raiseEvents, list = null, scope = null } = options;
  return { ...plan, overwrite, raiseEvents, listId: list, scope };
}

import type { ColumnPlan, ColumnSurvey, ColumnType, FileSurvey, ImportKind, ImportPlan } from "@/lib/model/import";
import type { PropertyType } from "@/lib/model/property-type";
import * as names from "./names";
import { keysOf, pathTo } from "./paths";
import { columnTypeOf } from "./property-types";

const DEFAULT_EVENT_TYPE = "imported";

/** What an export holds of an item besides its properties, and may be brought back. */
export const ITEM_FIELDS: Record<ImportKind, string[]> = {
  profiles: ["systemProperties", "scope"],
  events: ["itemId", "sessionId", "scope", "source", "target", "flattenedProperties"],
};
/** What an export holds that is worked out again, or that the plan reads as who, when and what. */
export const DERIVED_FIELDS: Record<ImportKind, string[]> = {
  profiles: [
    "itemId",
    "profileId",
    "itemType",
    "version",
    "segments",
    "scores",
    "mergedWith",
    "properties",
    "consents",
  ],
  events: ["profileId", "itemType", "version", "eventType", "timeStamp", "persistent", "properties"],
};

/** "shop/newsletter" is the consent "newsletter" in the scope "shop". */
export function consentNamed(key: string): NonNullable<ColumnPlan["consent"]> {
  const slash = key.lastIndexOf("/");
  return slash > 0 ? { scope: key.slice(0, slash), typeIdentifier: key.slice(slash + 1) } : { typeIdentifier: key };
}

function declaredFor(header: string, declared: PropertyType[]): PropertyType | undefined {
  const spelling = names.squashed(header);
  const id = names.defaultPropertyFor(header);
  return (
    declared.find(({ itemId }) => itemId === header) ??
    declared.find(({ itemId }) => itemId === id) ??
    declared.find(
      ({ itemId, metadata, automaticMappingsFrom }) =>
        spelling &&
        [itemId, metadata.name ?? "", ...automaticMappingsFrom].some((name) => names.squashed(name) === spelling),
    )
  );
}

function destinationOf(header: string, survey: FileSurvey, kind: ImportKind, declared: PropertyType[]) {
  const [root, key] = /^(properties|consents)[.[]/.test(header) ? (keysOf(header) ?? []) : [];
  if (root === "consents" && key && kind === "profiles") return { property: null, consent: consentNamed(key) };
  if (root === "properties") return { property: header };
  if (survey.exported) {
    if (DERIVED_FIELDS[kind].includes(header) || keysOf(header)?.length !== 1) return { property: null };
    // In JSON every property stands under `properties`, so any other key is a field of the item itself.
    const isField = survey.layout.format === "jsonl" || ITEM_FIELDS[kind].includes(header);
    return { property: isField ? header : pathTo("properties", header) };
  }
  const known =
    kind === "profiles" ? (declaredFor(header, declared)?.itemId ?? names.defaultPropertyFor(header)) : null;
  return { property: pathTo("properties", known ?? names.camelCase(header)) };
}

/** A declared type wins where most of the column can be read as it; the other rows are then rejected. */
export function typeFor(column: ColumnSurvey, declared: PropertyType | undefined): ColumnType {
  const wanted = declared && columnTypeOf(declared);
  if (!wanted || column.type === "json") return column.type;
  if (wanted === "string") {
    // As text, a date or a decimal number would keep a spelling that no condition can compare.
    const isKept = column.type !== "integer" && column.type !== "boolean" && !names.namesCode(declared.itemId);
    return isKept ? column.type : wanted;
  }
  if (wanted === "list" || wanted === "email") return wanted;
  const readable: ColumnType[] = wanted === "integer" || wanted === "double" ? ["integer", "double"] : [wanted];
  return column.plausible.find((type) => readable.includes(type)) ?? column.type;
}

function planColumns(survey: FileSurvey, kind: ImportKind, declared: PropertyType[]): ColumnPlan[] {
  const taken = new Set<string>();
  return survey.columns.map((column, index) => {
    const { header, filled, dateOrder, decimal, listSeparator } = column;
    const isNamed = survey.exported || names.squashed(header) !== "";
    const destination = destinationOf(isNamed ? header : `Column ${index + 1}`, survey, kind, declared);
    let property = isNamed || filled > 0 ? destination.property : null;
    // A second column that means the same keeps its own name, or is numbered.
    const ownName = names.camelCase(header);
    for (let count = 1; property && taken.has(property); count++) {
      property = pathTo("properties", count > 1 ? `${ownName}${count}` : ownName);
    }
    if (property) taken.add(property);
    const applies = kind === "profiles" && !survey.exported;
    const type = typeFor(
      column,
      declared.find(({ itemId }) => applies && pathTo("properties", itemId) === property),
    );
    return { ...destination, property, type, dateOrder, decimal, listSeparator };
  });
}

/** Columns that the caller has named, which take the place of what would be detected. */
export interface NamedColumns {
  idColumn?: number;
  match?: NonNullable<ImportPlan["match"]>;
  timeColumn?: number;
  eventType?: string;
}

const columnWhere = ({ columns }: FileSurvey, test: (column: ColumnSurvey) => boolean) => {
  const index = columns.findIndex((column) => column.filled > 0 && test(column));
  return index < 0 ? null : index;
};

function identify(survey: FileSurvey, kind: ImportKind, named: NamedColumns): Pick<ImportPlan, "idColumn" | "match"> {
  if (named.idColumn !== undefined || named.match)
    return { idColumn: named.idColumn ?? null, match: named.match ?? null };
  const ownId = kind === "profiles" ? ["itemId", "profileId"] : ["profileId"];
  const exportedId = columnWhere(survey, ({ header }) => survey.exported && ownId.includes(header));
  if (exportedId !== null) return { idColumn: exportedId, match: null };

  const email = columnWhere(
    survey,
    ({ header, plausible }) => names.defaultPropertyFor(header) === "email" && plausible.includes("email"),
  );
  const personId = columnWhere(survey, ({ header }) => names.namesPersonId(header));
  // A bare "id" may only number the rows, so an address is trusted before it.
  const bareId = columnWhere(survey, ({ header }) => kind === "profiles" && names.squashed(header) === "id");
  if (email === null) return { idColumn: personId ?? bareId, match: null };
  return { idColumn: personId, match: { column: email, property: "properties.email" } };
}

function planHistory(survey: FileSurvey, named: NamedColumns) {
  const isNumber = ({ type }: ColumnSurvey) => type === "integer" || type === "double";
  const quantity = columnWhere(survey, (column) => isNumber(column) && names.namesQuantity(column.header));
  const price = columnWhere(survey, (column) => isNumber(column) && names.namesPrice(column.header));
  const isSale = quantity !== null && price !== null && !survey.exported;
  const hasAmount = survey.columns.some(({ header }) => names.namesAmount(header));
  const products: ImportPlan["products"] =
    isSale && !hasAmount ? [{ property: "properties.amount", factors: [quantity, price] }] : [];
  return {
    timeColumn:
      named.timeColumn ??
      columnWhere(survey, ({ header }) => header === "timeStamp") ??
      columnWhere(survey, ({ header, plausible }) => names.namesTime(header) && plausible.includes("date")) ??
      columnWhere(survey, ({ type }) => type === "date"),
    eventType: named.eventType ?? (isSale ? "purchase" : DEFAULT_EVENT_TYPE),
    eventTypeColumn: named.eventType ? null : columnWhere(survey, ({ header }) => names.namesEventType(header)),
    products,
  };
}

const NO_HISTORY = { timeColumn: null, eventType: DEFAULT_EVENT_TYPE, eventTypeColumn: null, products: [] };

/** What the wizard proposes, and what a script gets. `declared` are the property types of profiles. */
export function defaultPlan(
  survey: FileSurvey,
  kind: ImportKind,
  declared: PropertyType[],
  named: NamedColumns = {},
): ImportPlan {
  const who = identify(survey, kind, named);
  const history = kind === "events" ? planHistory(survey, named) : NO_HISTORY;
  const columns = planColumns(survey, kind, declared).map((column, index): ColumnPlan => {
    if (index === history.timeColumn) return { ...column, property: null, type: "date" };
    const { header = "" } = survey.columns[index] ?? {};
    // An address that serves as the id is still the person's address.
    const isAlsoProperty = kind === "profiles" && names.defaultPropertyFor(header);
    const isId = index === who.idColumn && index !== who.match?.column && !isAlsoProperty;
    const namesPerson = kind === "events" && (index === who.idColumn || index === who.match?.column);
    if (isId || namesPerson || index === history.eventTypeColumn) return { ...column, property: null, type: "string" };
    return column;
  });
  const choices = { overwrite: true, listId: null, raiseEvents: false, deleteColumn: null, scope: null };
  return { kind, columns, ...who, ...history, ...choices };
}

import type { Option } from "@/components/ui/select";
import { COLUMN_TYPES, type ColumnType, columnName, type FileSurvey, type ImportKind } from "@/lib/model/import";

export const IMPORTS_PAGE = { label: "Imports", href: "/imports" };

export const KIND_NAMES: Record<ImportKind, string> = { profiles: "People", events: "Event history" };

const TYPE_NAMES: Record<ColumnType, string> = {
  string: "Text",
  email: "Email",
  integer: "Whole number",
  double: "Decimal number",
  boolean: "Yes or no",
  date: "Date",
  list: "List of tags",
  json: "As written",
};
export const TYPE_OPTIONS = COLUMN_TYPES.map((value) => ({ value, label: TYPE_NAMES[value] }));

export const SEPARATOR_NAMES: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars" };

/** The file's columns as options whose value is the column's number, after one for "none" if it has a label. */
export const columnOptions = (survey: FileSurvey, none?: string): Option[] => [
  ...(none ? [{ value: "", label: none }] : []),
  ...survey.columns.map((_, column) => ({ value: String(column), label: columnName(survey, column) })),
];

export const chosenColumn = (value: string) => (value === "" ? null : Number(value));

export function valueText(value: unknown): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value)) return value.map(valueText).join(", ");
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

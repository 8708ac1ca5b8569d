import { z } from "zod";
import { identifier, MAX_ID_LENGTH } from "./item";

export const MAX_IMPORT_COLUMNS = 1000;

export const importKind = z.enum(["profiles", "events"]);
export type ImportKind = z.output<typeof importKind>;

/** `json` takes each cell as it is written: a number, true or false, a JSON value, or else text. */
export const COLUMN_TYPES = ["string", "email", "integer", "double", "boolean", "date", "list", "json"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

export const dateOrder = z.enum(["dmy", "mdy"]);
export type DateOrder = z.output<typeof dateOrder>;

export const decimalMark = z.enum(["point", "comma"]);
export type DecimalMark = z.output<typeof decimalMark>;

/** How a file is to be read. Whatever is left out is detected. */
export const readingOptions = z.object({
  encoding: z.string().min(1).max(40).optional(),
  separator: z
    .string()
    .transform((text) => (text === "tab" || text === "\\t" ? "\t" : text))
    .refine((text) => /^[^"\r\n]$/.test(text), 'Expected one character, or "tab"')
    .optional(),
  sheet: z.string().min(1).max(MAX_ID_LENGTH).optional(),
  /** The line that names the columns; 0 when none does. */
  headerLine: z.coerce.number().int().min(0).max(100).optional(),
});
export type ReadingOptions = z.output<typeof readingOptions>;

const columnIndex = z.int().min(0).max(MAX_IMPORT_COLUMNS);
const path = z.string().min(1).max(500);

const columnPlan = z.object({
  /** Where the value goes, such as `properties.firstName`. Null when it is not stored as a property. */
  property: path.nullable(),
  type: z.enum(COLUMN_TYPES),
  /** Makes the column a consent: yes grants it and no denies it. */
  consent: z.object({ scope: identifier.optional(), typeIdentifier: z.string().max(MAX_ID_LENGTH) }).optional(),
  dateOrder: dateOrder.optional(),
  decimal: decimalMark.optional(),
  listSeparator: z.string().min(1).max(5).optional(),
  /** The characters that may open and close a list, such as "[]". */
  listBrackets: z.string().max(2).optional(),
  /** Takes the place of the plan's own rule for people who already have a value. */
  overwrite: z.boolean().optional(),
});
export type ColumnPlan = z.output<typeof columnPlan>;

/** What an import is to do with a file. Columns are counted from 0. */
export const importPlan = z.object({
  kind: importKind,
  columns: z.array(columnPlan).max(MAX_IMPORT_COLUMNS),
  /** Holds the profile's id. */
  idColumn: columnIndex.nullable(),
  /** Finds the people whom the id does not, by one of their properties. */
  match: z.object({ column: columnIndex, property: path }).nullable(),
  /** False only fills the gaps in a profile. */
  overwrite: z.boolean(),
  listId: identifier.nullable(),
  /** Whether the joins and exits that follow raise segmentEntered and segmentLeft. */
  raiseEvents: z.boolean(),
  /** A yes in this column deletes the profile. */
  deleteColumn: columnIndex.nullable().default(null),
  timeColumn: columnIndex.nullable(),
  eventType: z.string().max(MAX_ID_LENGTH),
  /** Takes the place of `eventType` in the rows that have a value. */
  eventTypeColumn: columnIndex.nullable(),
  scope: identifier.nullable(),
  products: z.array(z.object({ property: path, factors: z.tuple([columnIndex, columnIndex]) })).max(10),
});
export type ImportPlan = z.output<typeof importPlan>;

/** What a pass over a whole column found. */
export interface ColumnSurvey {
  header: string;
  /** How many rows have a value. */
  filled: number;
  examples: string[];
  type: ColumnType;
  /** The types that most of its values can be read as. */
  plausible: ColumnType[];
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  listSeparator: string;
  /** A value that shows why the order of day and month, or the decimal mark, has to be asked. */
  ambiguousDate?: string;
  ambiguousNumber?: string;
}

export interface FileLayout {
  format: "csv" | "xlsx" | "jsonl";
  encoding?: string;
  separator?: string;
  sheet?: string;
  sheets?: string[];
  headerLine?: number;
}

export interface FileSurvey {
  layout: FileLayout;
  /** Written by Portrait: its headers are paths and its cells mean exactly what they say. */
  exported: boolean;
  rows: number;
  columns: ColumnSurvey[];
  /** What was skipped, assumed or read in a way that the user should know about. */
  notes: string[];
}

export interface ImportCounts {
  /** Rows taken in. */
  imported: number;
  rejected: number;
  /** People who were new. */
  created: number;
  /** Rows that changed a person who was known; for events, that were added to one. */
  updated: number;
  /** Rows that brought nothing new. */
  unchanged: number;
  deleted: number;
  /** Grants that were passed over because the person has withdrawn or denied that consent. */
  consentsNotRevived: number;
}

export const noCounts = (): ImportCounts => ({
  imported: 0,
  rejected: 0,
  created: 0,
  updated: 0,
  unchanged: 0,
  deleted: 0,
  consentsNotRevived: 0,
});

/** `finishing` is while segments and scores catch up with the rows. */
export type ImportStatus = "uploading" | "draft" | "running" | "finishing" | "done" | "cancelled" | "failed";

export const isUnderWay = (status: ImportStatus) => status === "running" || status === "finishing";

export interface Question {
  column: number;
  about: "dateOrder" | "decimal";
  /** A value of the column that can be read both ways. */
  example: string;
}

/** What the file leaves open about the columns that the plan uses. Nothing is imported until all is answered. */
export function openQuestions(survey: FileSurvey, plan: ImportPlan): Question[] {
  const forEvents = plan.kind === "events" ? [plan.timeColumn, ...plan.products.flatMap(({ factors }) => factors)] : [];
  return plan.columns.flatMap(({ property, type, dateOrder, decimal }, column): Question[] => {
    const { ambiguousDate, ambiguousNumber } = survey.columns[column] ?? {};
    if (property === null && !forEvents.includes(column)) return [];
    if (type === "date" && ambiguousDate && !dateOrder) return [{ column, about: "dateOrder", example: ambiguousDate }];
    const isNumber = type === "integer" || type === "double";
    return isNumber && ambiguousNumber && !decimal ? [{ column, about: "decimal", example: ambiguousNumber }] : [];
  });
}

export const columnName = ({ columns }: FileSurvey, column: number) =>
  columns[column]?.header || `Column ${column + 1}`;

import { z } from "zod";
import { MAX_IMPORT_COLUMNS } from "./import";
import { flagField, identifier, itemTypeField, orDefault } from "./item";

const text = (fallback: string, longest: number) =>
  z
    .string()
    .max(longest)
    .nullish()
    .transform((value) => value || fallback);

const shared = {
  itemId: identifier,
  name: z.string().nullish(),
  description: z.string().nullish(),
  /** A recurrent one is stored and never run: Portrait reads and writes no address of a caller's choosing. */
  configType: z.enum(["oneshot", "recurrent"]).nullish(),
  columnSeparator: text(",", 2).refine((value) => /^([^"\r\n]|\\t)$/.test(value), "Expected one character"),
  lineSeparator: text("\n", 4),
  multiValueSeparator: text(";", 5),
  multiValueDelimiter: text("", 2),
  active: flagField,
};

const columnIndex = z.coerce
  .number<number | string>()
  .int()
  .min(0)
  .max(MAX_IMPORT_COLUMNS - 1);

export const importConfiguration = z.looseObject({
  ...shared,
  itemType: itemTypeField("importConfig"),
  properties: orDefault(
    z.looseObject({
      /** Each property's column, counted from 0. */
      mapping: z.record(z.string(), columnIndex).nullish(),
    }),
    () => ({}),
  ),
  mergingProperty: z.string().nullish(),
  overwriteExistingProfiles: flagField,
  propertiesToOverwrite: z.array(z.string()).nullish(),
  hasHeader: flagField,
  /** A true in the last column deletes the profile. */
  hasDeleteColumn: flagField,
});
export type ImportConfiguration = z.output<typeof importConfiguration>;

export const exportConfiguration = z.looseObject({
  ...shared,
  itemType: itemTypeField("exportConfig"),
  properties: orDefault(
    z.looseObject({
      segment: identifier.nullish(),
      /** Each column's property. */
      mapping: z.record(z.string().regex(/^\d{1,3}$/, "Expected a column number"), z.string().min(1)).nullish(),
    }),
    () => ({}),
  ),
});
export type ExportConfiguration = z.output<typeof exportConfiguration>;

/** An export that is run at once needs no id. */
export const oneShotExport = exportConfiguration.extend({ itemId: identifier.nullish() });
export type OneShotExport = z.output<typeof oneShotExport>;

export type ConfigurationKind = (ImportConfiguration | ExportConfiguration)["itemType"];

/** Configurations written by hand often spell a tab or a line end with a backslash. */
export const unescaped = (separator: string) =>
  separator.replace("\\t", "\t").replace("\\r", "\r").replace("\\n", "\n");

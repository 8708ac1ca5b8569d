import { InputError } from "@/lib/model/errors";
import { type ColumnPlan, columnName, type FileSurvey, type ImportPlan, openQuestions } from "@/lib/model/import";
import type { PropertyType } from "@/lib/model/property-type";
import { type ImportConfiguration, importConfiguration, unescaped } from "@/lib/model/transfer-configuration";
import type { Portrait } from "../portrait";
import { readConfiguration } from "./configurations";
import { defaultPlan, typeFor } from "./default-plan";
import { receiveFile, type Upload } from "./drafts";
import { pathTo } from "./paths";
import { declaredProperties } from "./property-types";

function planFor(configuration: ImportConfiguration, survey: FileSurvey, declared: PropertyType[]): ImportPlan {
  const { properties, mergingProperty, propertiesToOverwrite, overwriteExistingProfiles: overwrite } = configuration;
  const mapping = Object.entries(properties.mapping ?? {});
  const refuse = (message: string) => InputError.at(["importConfigId"], message);
  if (mapping.length === 0) throw refuse("The configuration has no properties.mapping");
  const [beyond] = mapping.find(([, column]) => column >= survey.columns.length) ?? [];
  if (beyond) throw refuse(`The file has ${survey.columns.length} columns, too few for the mapping of "${beyond}"`);
  if (new Set(mapping.map(([, column]) => column)).size < mapping.length)
    throw refuse("The mapping names a column twice");
  const merging = mapping.find(([name]) => name === mergingProperty);
  if (mergingProperty && !merging) throw refuse(`The mergingProperty "${mergingProperty}" is not in the mapping`);

  const columns = survey.columns.map((found, index): ColumnPlan => {
    const [name] = mapping.find(([, column]) => column === index) ?? [];
    if (name === undefined) return { property: null, type: found.type };
    return {
      property: pathTo("properties", name),
      type: typeFor(
        found,
        declared.find(({ itemId }) => itemId === name),
      ),
      dateOrder: found.dateOrder,
      // Unomi knows no other decimal mark.
      decimal: found.decimal ?? "point",
      listSeparator: configuration.multiValueSeparator,
      listBrackets: configuration.multiValueDelimiter,
      overwrite: overwrite && (!propertiesToOverwrite?.length || propertiesToOverwrite.includes(name)),
    };
  });
  const plan: ImportPlan = {
    ...defaultPlan(survey, "profiles", declared),
    columns,
    overwrite,
    idColumn: null,
    match: merging ? { column: merging[1], property: pathTo("properties", merging[0]) } : null,
    deleteColumn: configuration.hasDeleteColumn ? survey.columns.length - 1 : null,
  };
  const [question] = openQuestions(survey, plan);
  if (!question) return plan;
  const column = columnName(survey, question.column);
  throw InputError.at(
    ["file"],
    `In "${column}", "${question.example}" could have the day or the month first. Write dates as 2024-01-31`,
  );
}

export async function loadImportConfiguration(portrait: Portrait, id: string): Promise<ImportConfiguration> {
  const stored = await readConfiguration(portrait, "importConfig", id);
  if (!stored) throw InputError.at(["importConfigId"], `There is no import configuration "${id}"`);
  return importConfiguration.parse(stored);
}

/** Starts an import that follows one of Unomi's configurations instead of detecting what to do. */
export async function importOnce(
  portrait: Portrait,
  configuration: ImportConfiguration,
  upload: Omit<Upload, "reading">,
) {
  const reading = { separator: unescaped(configuration.columnSeparator), headerLine: configuration.hasHeader ? 1 : 0 };
  const plan = async (survey: FileSurvey) => planFor(configuration, survey, await declaredProperties(portrait));
  return receiveFile(
    portrait,
    { ...upload, reading, configurationId: configuration.itemId },
    { isReviewed: false, plan },
  );
}

import { InputError, type Pointer, type Problem } from "@/lib/model/errors";
import { columnName, type FileSurvey, type ImportPlan, openQuestions } from "@/lib/model/import";
import { isForbiddenKey } from "@/lib/model/json";
import { DERIVED_FIELDS } from "./default-plan";
import { keysOf } from "./paths";

const isPropertyPath = (keys: string[] | undefined) => keys?.[0] === "properties" && keys.length > 1;

function destinationProblems(plan: ImportPlan): Problem[] {
  const destinations: { path: Pointer; property: string | null }[] = [
    ...plan.columns.map(({ property }, index) => ({ path: ["columns", index, "property"], property })),
    ...plan.products.map(({ property }, index) => ({ path: ["products", index, "property"], property })),
  ];
  const taken = new Set<string>();
  return destinations.flatMap(({ path, property }) => {
    if (property === null) return [];
    const keys = keysOf(property);
    const isItemField = keys?.length === 1 && keys[0] === property && !DERIVED_FIELDS[plan.kind].includes(property);
    if (!isPropertyPath(keys) && !isItemField) {
      return { path, message: `"${property.replace(/^properties\./, "")}" cannot be the name of a property` };
    }
    const isTaken = taken.has(JSON.stringify(keys));
    taken.add(JSON.stringify(keys));
    return isTaken ? { path, message: `Two columns go to "${keys?.at(-1)}". Give one another name, or skip it` } : [];
  });
}

function* otherProblems(plan: ImportPlan, survey: FileSurvey): Generator<Problem> {
  const { kind, columns, idColumn, match, timeColumn, eventTypeColumn, deleteColumn, products } = plan;
  const named = [
    idColumn,
    match?.column,
    timeColumn,
    eventTypeColumn,
    deleteColumn,
    ...products.flatMap(({ factors }) => factors),
  ];
  if (columns.length !== survey.columns.length || named.some((column) => (column ?? 0) >= columns.length)) {
    yield { path: ["columns"], message: `The file has ${survey.columns.length} columns` };
  }
  if (match && !isPropertyPath(keysOf(match.property))) {
    yield { path: ["match"], message: "Choose the property that people are matched by" };
  }
  for (const [index, { consent }] of columns.entries()) {
    const path = ["columns", index, "consent"];
    if (consent && kind === "events") yield { path, message: "Consents are imported with profiles, not with events" };
    else if (consent?.typeIdentifier === "" || isForbiddenKey(consent?.typeIdentifier ?? ""))
      yield { path, message: "Name the consent, for example newsletter" };
  }
  for (const { column, about } of openQuestions(survey, plan)) {
    yield { path: ["columns", column, about], message: `Say how "${columnName(survey, column)}" is to be read` };
  }
  if (kind === "profiles") {
    if (products.length > 0) yield { path: ["products"], message: "Only events can have a product of two columns" };
    return;
  }
  if (idColumn === null && !match)
    yield { path: ["idColumn"], message: "Name the column that says whose event each row is" };
  if (timeColumn === null)
    yield { path: ["timeColumn"], message: "Name the column that says when each event happened" };
  if (plan.eventType.trim() === "")
    yield { path: ["eventType"], message: "Name the type of these events, for example purchase" };
}

/** Throws unless the plan can be carried out on the file. */
export function checkPlan(plan: ImportPlan, survey: FileSurvey): void {
  const problems = [...otherProblems(plan, survey), ...destinationProblems(plan)];
  if (problems.length > 0) throw new InputError(problems);
}

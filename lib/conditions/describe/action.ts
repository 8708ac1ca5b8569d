import type { Action } from "@/lib/model/condition";
import { listOf, own, type Properties } from "@/lib/model/json";
import { formatPath } from "../path";
import {
  type ActionInfo,
  definitionName,
  findActionType,
  humanize,
  type Item,
  nameOfEventType,
  propertyName,
  stepsOf,
  type Vocabulary,
} from "../vocabulary";
import { listText, textOf } from "./parts";
import { piecesOf, sourceOf, type ValueSource } from "./value-source";

/** Where the tracker puts what was entered in a form. */
export const FORM_FIELDS = "flattenedProperties.fields";

/** How a parameter spells the property that it names: as a whole path, as a path under a root, or as one key there. */
export interface Naming {
  item: Item;
  root: string[];
  isKey?: boolean;
}

/** Undefined for a parameter that names no property. */
export function namingOf({ type, parameterValues }: Action, name: string, kind?: string): Naming | undefined {
  const item = String(parameterValues.storeInSession) === "true" ? "session" : "profile";
  const namings: Record<string, Naming> = {
    "incrementPropertyAction propertyName": { item, root: ["properties"] },
    "incrementPropertyAction propertyTarget": { item: "event", root: ["target", "properties"] },
    "copyPropertiesAction rootProperty": { item: "event", root: [] },
    " eventPropertyName": { item: "event", root: ["properties"], isKey: true },
    " profilePropertyName": { item: "profile", root: ["properties"], isKey: true },
    " sessionPropertyName": { item: "session", root: ["properties"], isKey: true },
  };
  return namings[`${type} ${name}`] ?? namings[` ${name}`] ?? (kind === "path" ? { item, root: [] } : undefined);
}

export const pathNamed = ({ root, isKey }: Naming, written: string) =>
  written && formatPath([...root, ...(isKey ? [written] : stepsOf(written))]);

export function nameOfPathIn({ root, isKey }: Naming, path: string): string {
  const steps = stepsOf(path).slice(root.length);
  return isKey ? steps.join(".") : formatPath(steps);
}

function sourceText(source: ValueSource, vocabulary: Vocabulary): string {
  if (source.from === "fixed") return textOf(source.value);
  if (source.from === "formula") return `the result of ${source.formula || "…"}`;
  return `the ${source.from}’s ${source.path ? propertyName(vocabulary, source.from, source.path) : "…"}`;
}

export function valueText(written: unknown, vocabulary: Vocabulary): string {
  if (typeof written === "boolean") return written ? "yes" : "no";
  if (Array.isArray(written)) return listText(written.map((each) => valueText(each, vocabulary)));
  const source = sourceOf(written);
  if (source.from !== "fixed" || typeof written !== "string") return sourceText(source, vocabulary);
  const pieces = piecesOf(written).map((piece) =>
    piece.from === "fixed" ? textOf(piece.value) : `[${sourceText(piece, vocabulary)}]`,
  );
  return `“${pieces.join("")}”`;
}

/** What "Set a property" sets, whichever of its parameters holds it. */
function valueToSet(values: Properties, vocabulary: Vocabulary): string {
  const eventTime = "the time of the event";
  if (values.setPropertyValue === "now") return eventTime;
  const given = values.setPropertyValue ?? values.setPropertyValueMultiple;
  if (given != null) return valueText(given, vocabulary);
  if (String(values.setPropertyValueCurrentDate) === "true") return "the current time";
  if (String(values.setPropertyValueCurrentEventTimestamp) === "true") return eventTime;
  return valueText(values.setPropertyValueBoolean ?? values.setPropertyValueInteger, vocabulary);
}

function parameterText(action: Action, type: ActionInfo, name: string, vocabulary: Vocabulary): string {
  const written = own(action.parameterValues, name);
  const { kind, refersTo } = type.parameters[name] ?? {};
  if (name === "setPropertyValue") return valueToSet(action.parameterValues, vocabulary);
  if (written === "" || listOf(written).length === 0) return "";
  if (sourceOf(written).from !== "fixed") return valueText(written, vocabulary);
  if (refersTo) return listText(listOf(written).map((id) => definitionName(vocabulary, refersTo, textOf(id))));
  const naming = namingOf(action, name, kind);
  if (naming) {
    const property = propertyName(vocabulary, naming.item, pathNamed(naming, textOf(written)));
    return name !== "sessionPropertyName" && naming.item === "session" ? `the session’s ${property}` : property;
  }
  if (name === "eventType") return nameOfEventType(textOf(written));
  if (name === "url") return valueText(textOf(written).replace(/^https?:\/\//, ""), vocabulary).slice(1, -1);
  return valueText(written, vocabulary);
}

/** The sentences of "Set a property" that its strategies call for. */
const SETTING = {
  setIfMissing: "Set {setPropertyName} to {setPropertyValue} if it has no value",
  addValue: "Add {setPropertyValue} to {setPropertyName}",
  addValues: "Add {setPropertyValue} to {setPropertyName}",
  removeValue: "Take {setPropertyValue} out of {setPropertyName}",
  removeValues: "Take {setPropertyValue} out of {setPropertyName}",
  remove: "Clear {setPropertyName}",
};

/** An action as one sentence. What is unfinished reads "…". */
export function describeAction(action: Action, vocabulary: Vocabulary): string {
  const type = findActionType(vocabulary, action.type);
  if (!type) return `${humanize(action.type.replace(/Action$/, ""))} (not available)`;
  if (type.id === "copyPropertiesAction" && action.parameterValues.rootProperty === FORM_FIELDS) {
    return "Copy the form’s fields to the profile";
  }
  const setting = type.id === "setPropertyAction" && own(SETTING, textOf(action.parameterValues.setPropertyStrategy));
  return (textOf(setting || undefined) || type.sentence)
    .split(/(\[[^\]]*\])/)
    .map((clause) => {
      const isOptional = clause.startsWith("[");
      const pieces = (isOptional ? clause.slice(1, -1) : clause).split(/\{([^}]*)\}/);
      const texts = pieces.map((piece, at) => (at % 2 ? parameterText(action, type, piece, vocabulary) : piece));
      const isBlank = (text: string, at: number) => at % 2 === 1 && text === "";
      if (isOptional && texts.some(isBlank)) return "";
      return texts.map((text, at) => (isBlank(text, at) ? "…" : text)).join("");
    })
    .join("");
}

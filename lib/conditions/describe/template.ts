import { listOf, own, type Properties } from "@/lib/model/json";
import type { ConditionTypeInfo, Place } from "../condition-type";
import { asCondition, conjunctsOf } from "../edit/outline";
import type { ParameterInfo } from "../parameters";
import { definitionName, humanize, type Item, uncapitalize } from "../vocabulary";
import { all } from "../wire";
import { OPERATOR_WORDS } from "./comparison";
import { dateSlot } from "./dates";
import {
  type Context,
  choice,
  listText,
  numberText,
  type Option,
  optionsOf,
  type Part,
  textOf,
  typedNumber,
  words,
} from "./parts";
import { itemAt, propertySlot } from "./property";

// Draws any type from its definition alone: its sentence and its parameters.

/** Words for the values of a parameter, by its name. */
export type Wording = Record<string, Record<string, string>>;

interface Field {
  name: string;
  info: ParameterInfo;
  value: unknown;
  item: Item;
  labels?: Record<string, string>;
}

const labelOf = ({ name, info }: Pick<Field, "name" | "info">) => humanize(info.label?.replace(/^An? /, "") ?? name);

const wordsForChoice = (value: string) =>
  String(
    own(OPERATOR_WORDS, value) ?? humanize(value.replace(/^[A-Z_]+$/, (upper) => upper.toLowerCase())).toLowerCase(),
  );

function optionsFor({ info, labels }: Field, { vocabulary }: Context): Option[] | undefined {
  if (labels) return optionsOf(labels);
  if (info.kind === "boolean") return optionsOf({ true: "yes", false: "no" });
  if (info.refersTo)
    return (vocabulary.definitions[info.refersTo] ?? []).map(({ id, name }) => ({ value: id, label: name }));
  return info.choices?.map((value) => ({ value, label: wordsForChoice(value) }));
}

function converted(text: string, { kind }: ParameterInfo): unknown {
  if (text === "") return undefined;
  if (kind === "boolean") return text === "true";
  if (kind !== "any") return kind === "number" ? typedNumber(text) : text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

const FILTER_PLACES: Partial<Record<Item, Place>> = { event: "eventFilter", session: "sessionFilter" };

function filterSlot({ name, info, value, item }: Field, context: Context): Part {
  const place = (item !== itemAt(context) && FILTER_PLACES[item]) || context.place;
  return {
    kind: "filter",
    setting: { place },
    conditions: info.multivalued ? listOf(value).map(asCondition) : conjunctsOf(value),
    set(conditions) {
      if (conditions.length === 0) return { [name]: undefined };
      return { [name]: info.multivalued ? conditions : all(...conditions) };
    },
  };
}

function slotFor(field: Field, context: Context): Part {
  const { name, info, value, item } = field;
  if (info.kind === "condition") return filterSlot(field, context);
  const label = labelOf(field);
  const options = optionsFor(field, context);
  const suggest = info.suggestFrom ? { item, path: info.suggestFrom } : undefined;
  const quiet = listOf(value).length === 0 && !info.required;
  const set = (text: string) => ({ [name]: converted(text, info) });

  if (info.multivalued) {
    const spoken = (one: string) => (info.refersTo ? definitionName(context.vocabulary, info.refersTo, one) : one);
    const values = listOf(value).map((one) => ({ value: textOf(one), label: spoken(textOf(one)) }));
    const setAll = (texts: string[]) => ({
      [name]: texts.length ? texts.map((text) => converted(text, info)) : undefined,
    });
    const text = listText(values.map((one) => one.label));
    return { kind: "list", label, values, text, quiet, options: options && (() => options), suggest, set: setAll };
  }
  if (options) {
    const isOptional = !info.required && info.defaultValue === undefined;
    const current = options.find((option) => option.value.toLowerCase() === textOf(value).toLowerCase());
    const offered = isOptional ? [{ value: "", label: "any" }, ...options] : options;
    // A site need not be declared to have events.
    const other = info.refersTo === "scope" ? String : undefined;
    return { ...choice(label, (info.choices && current?.value) || textOf(value), offered, set), quiet, other };
  }
  if (info.kind === "path") return { ...propertySlot(context, item, value, set), label, quiet };
  if (info.kind === "date") return { ...dateSlot(label, value, context.vocabulary.timeZone, set), quiet };
  const kind = info.kind === "number" ? "number" : "text";
  return { kind, label, value: textOf(value), text: numberText(value), quiet, suggest, set };
}

/** Parameters that the sentence passes over must still be within reach. */
function withEveryParameter({ sentence, parameters }: ConditionTypeInfo): string {
  const unspoken = Object.entries(parameters).filter(([name]) => !sentence.includes(`{${name}}`));
  const clauses = unspoken.map(([name, info]) => `[ ${uncapitalize(labelOf({ name, info }))} {${name}}]`);
  return sentence + clauses.join("");
}

export function templateParts(
  type: ConditionTypeInfo,
  given: Properties,
  context: Context,
  wording: Wording = {},
): Part[] {
  const item = type.appliesTo === "any" ? itemAt(context) : type.appliesTo;

  function partFor(piece: string): Part {
    const name = /^\{(.*)\}$/.exec(piece)?.[1] ?? "";
    const info = Object.hasOwn(type.parameters, name) ? type.parameters[name] : undefined;
    // A custom type's sentence has only its parameters' ids for words.
    if (!info) return words(Object.hasOwn(type.parameters, piece) ? uncapitalize(humanize(piece)) : piece);
    const value = own(given, name) ?? info.defaultValue;
    return slotFor({ name, info, value: value === "" ? undefined : value, item, labels: wording[name] }, context);
  }

  return withEveryParameter(type)
    .split(/(\[[^\]]*\])/)
    .flatMap((clause) => {
      const isOptional = clause.startsWith("[");
      const pieces = (isOptional ? clause.slice(1, -1) : clause).split(/(\{[^}]*\})/).map((piece) => piece.trim());
      const parts = pieces.filter(Boolean).map(partFor);
      const isDropped = isOptional && parts.some((part) => "quiet" in part && part.quiet);
      return isDropped ? parts.map((part) => ({ ...part, quiet: true })) : parts;
    });
}

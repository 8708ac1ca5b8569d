import type { PropertyInfo } from "@/lib/conditions/vocabulary";
import { formatInstant, isDateWithoutTime, isIsoDate, parseInstant, toWallTime } from "@/lib/model/instant";
import { isObject, listOf, parseJson } from "@/lib/model/json";

/** How a value is typed in. */
export type ValueForm = "text" | "number" | "boolean" | "date" | "dateTime" | "texts" | "numbers" | "json";

const isText = (value: unknown) => typeof value === "string";
const isNumber = (value: unknown) => typeof value === "number";

function listForm(values: unknown[], type?: PropertyInfo["type"]): ValueForm {
  if (values.length === 0) return type === "number" ? "numbers" : "texts";
  if (values.every(isNumber)) return "numbers";
  return values.every((value) => isText(value) && !value.includes("\n")) ? "texts" : "json";
}

/** The stored value decides, so that editing never changes its type unasked; without one, the property does. */
export function formOf(value: unknown, property?: Pick<PropertyInfo, "type" | "multivalued">): ValueForm {
  const type = property?.type ?? "text";
  if (isObject(value) || type === "entries" || (type === "place" && !isText(value))) return "json";
  if (Array.isArray(value) || (value == null && property?.multivalued)) return listForm(listOf(value), type);
  if (isNumber(value)) return "number";
  if (typeof value === "boolean") return "boolean";
  if (isText(value) && isIsoDate(value)) return isDateWithoutTime(value) ? "date" : "dateTime";
  return value == null && type !== "place" ? type : "text";
}

export function toTyped(value: unknown, form: ValueForm, timeZone: string): string {
  if (value == null) return "";
  if (form === "json") return JSON.stringify(value, null, 2);
  const instant = form === "dateTime" ? parseInstant(value, timeZone) : undefined;
  if (instant !== undefined) return formatInstant(toWallTime(instant, timeZone)).slice(0, -1);
  return listOf(value).join("\n");
}

function toNumber(text: string): number {
  if (!Number.isFinite(Number(text))) throw new Error(`“${text}” is not a number`);
  return Number(text);
}

/** The value to store; null, which removes the property, when nothing is typed. */
export function fromTyped(typed: string, form: ValueForm, timeZone: string): unknown {
  const text = typed.trim();
  if (text === "") return null;
  const lines = text.split(/\s*\n\s*/);
  switch (form) {
    case "text":
    case "date":
      return text;
    case "number":
      return toNumber(text);
    case "boolean":
      return text === "true";
    case "dateTime": {
      const instant = parseInstant(text, timeZone);
      if (instant === undefined) throw new Error(`“${text}” is not a date`);
      return formatInstant(instant);
    }
    case "texts":
      return lines;
    case "numbers":
      return lines.map(toNumber);
    case "json":
      return parseJson(text);
  }
}

import type { Place } from "../condition-type";
import { type Entry, entryOf, type Group, groupOf } from "../edit/outline";
import { capitalize, uncapitalize, type Vocabulary } from "../vocabulary";
import type { Context, Part } from "./parts";
import { phraseOf } from "./phrase";

function spoken(part: Part, { vocabulary }: Context): string {
  switch (part.kind) {
    case "note":
    case "action":
      return "";
    case "break":
      return ",";
    case "filter": {
      if (part.conditions.length === 0) return "";
      const rows = part.conditions.map((condition) => entryOf(condition));
      return `where ${groupText(groupOf("and", rows), { ...part.setting, vocabulary })}`;
    }
    default:
      return part.quiet ? "" : part.text || "…";
  }
}

const hasFilter = (part: Part) => part.kind === "filter" && part.conditions.length > 0;

/** Brackets keep a following "and" from being read as part of a group or of a "where". */
function nestedText(entry: Entry, context: Context): string {
  const isOpenEnded =
    entry.kind === "group" ? entry.children.length > 1 : phraseOf(entry.condition, context).some(hasFilter);
  return isOpenEnded && !entry.negation ? `(${entryText(entry, context)})` : entryText(entry, context);
}

function groupText({ operator, children }: Group, context: Context): string {
  const [only, another] = children;
  if (!only) return operator === "and" ? "always true" : "never true";
  return another ? children.map((child) => nestedText(child, context)).join(` ${operator} `) : entryText(only, context);
}

/** A row that starts with a verb or an article goes on in lower case; one that starts with a name does not. */
const COMMON_START = /^(Did|Had|Is|The|Total|Average|Lowest|Highest|Number of|Reached|Anniversary) /;

function entryText(entry: Entry, context: Context): string {
  if (entry.negation) return `not (${entryText({ ...entry, negation: undefined }, context)})`;
  if (entry.kind === "group") return groupText(entry, context);
  const parts = phraseOf(entry.condition, context).map((part) => spoken(part, context));
  const text = parts.filter(Boolean).reduce((start, next) => start + (/^[,%:](\s|$)/.test(next) ? "" : " ") + next, "");
  return COMMON_START.test(text.trim()) ? uncapitalize(text.trim()) : text.trim();
}

export const describeEntry = (entry: Entry, context: Context) => capitalize(entryText(entry, context));

/** A condition in wire form as one sentence, with names for identifiers. What is unfinished reads "…". */
export function describe(condition: unknown, vocabulary: Vocabulary, place: Place = "segment"): string {
  return condition == null ? "No conditions" : describeEntry(entryOf(condition), { vocabulary, place });
}

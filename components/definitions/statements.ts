import { describeEntry } from "@/lib/conditions/describe";
import { describeAction, valueText } from "@/lib/conditions/describe/action";
import { type Context, textOf } from "@/lib/conditions/describe/parts";
import { entriesOf, matchOf, outlineOf, patched, wireOf } from "@/lib/conditions/edit/outline";
import { capitalize, findActionType, humanize, type Vocabulary } from "@/lib/conditions/vocabulary";
import { isCondition } from "@/lib/conditions/wire";
import type { Action } from "@/lib/model/condition";
import type { Definition } from "@/lib/model/definitions";
import { isObject, listOf } from "@/lib/model/json";
import { KINDS } from "./kinds";

/** One line of what a definition says. */
export interface Statement {
  text: string;
  depth: number;
  /** What the text may leave unsaid, as the end of a long list. Two lines that differ in it are not the same. */
  detail?: string;
}

const LONG_LIST = /and [\d,]+ more/;

function conditionStatements(label: string, condition: unknown, context: Context, depth: number): Statement[] {
  return entriesOf(outlineOf(condition)).map(({ entry, address }) => {
    const lead = address.length === 0 && label !== "Condition" ? `${label}: ` : "";
    const text =
      entry.kind === "group" ? capitalize(`${lead}${matchOf(entry)} of these`) : describeEntry(entry, context);
    return {
      text,
      depth: depth + address.length,
      detail: LONG_LIST.test(text) ? JSON.stringify(wireOf(entry)) : undefined,
    };
  });
}

/** Its sentence, and below it each parameter that makes no difference to the sentence. */
function actionStatements(action: Action, { vocabulary }: Context, depth: number): Statement[] {
  const text = describeAction(action, vocabulary);
  const declared = findActionType(vocabulary, action.type)?.parameters;
  const unsaid = Object.entries(action.parameterValues)
    .filter(([name, value]) => value != null && value !== declared?.[name]?.defaultValue)
    .filter(([name]) => describeAction(patched(action, { [name]: undefined }), vocabulary) === text)
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([name, value]) => ({
      text: `${declared?.[name]?.label ?? humanize(name)}: ${valueText(value, vocabulary)}`,
      depth: depth + 1,
    }));
  return [{ text, depth, detail: LONG_LIST.test(text) ? JSON.stringify(action) : undefined }, ...unsaid];
}

function fieldStatements(name: string, value: unknown, context: Context, depth: number): Statement[] {
  const label = humanize(name);
  const values = listOf(value);
  if (values.length === 0 || value === false || value === "") return [];
  if (isCondition(value)) return conditionStatements(label, value, context, depth);
  if (value === true) return [{ text: label, depth }];
  if (!values.every(isObject)) return [{ text: `${label}: ${values.map(textOf).join(", ")}`, depth }];
  const inner = values.flatMap((entry) =>
    isCondition(entry)
      ? actionStatements(entry, context, depth + 1)
      : Object.entries(entry).flatMap(([key, field]) => fieldStatements(key, field, context, depth + 1)),
  );
  return [{ text: label, depth }, ...inner];
}

/** A definition of any kind as lines of plain words. */
export function statementsOf(definition: Definition, vocabulary: Vocabulary): Statement[] {
  const { itemId: _id, itemType, version: _version, scope: _scope, metadata, ...fields } = definition;
  const { name, description, scope, tags, enabled, hidden, readOnly } = metadata;
  const context = { vocabulary, place: KINDS[itemType].place ?? "segment" };
  const said = {
    name,
    description,
    scope: scope === "systemscope" ? "" : scope,
    tags,
    switchedOff: !enabled,
    hidden,
    readOnly,
  };
  const sortedFields = Object.entries(fields).sort(([a], [b]) => a.localeCompare(b));
  return [...Object.entries(said), ...sortedFields].flatMap(([key, value]) => fieldStatements(key, value, context, 0));
}

export type Difference = Statement & { change?: "added" | "removed" };

const areSame = (a?: Statement, b?: Statement) =>
  a?.text === b?.text && a?.depth === b?.depth && a?.detail === b?.detail;

/** Both lists merged, keeping the longest run of lines that they have in common. */
export function differenceOf(before: Statement[], after: Statement[]): Difference[] {
  const width = after.length + 1;
  const common = new Uint16Array((before.length + 1) * width);
  const commonFrom = (i: number, j: number) => common[i * width + j] ?? 0;
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      common[i * width + j] = areSame(before[i], after[j])
        ? commonFrom(i + 1, j + 1) + 1
        : Math.max(commonFrom(i + 1, j), commonFrom(i, j + 1));
    }
  }

  const lines: Difference[] = [];
  for (let i = 0, j = 0; i < before.length || j < after.length; ) {
    const [old, next] = [before[i], after[j]];
    if (old && areSame(old, next)) {
      lines.push(old);
      [i, j] = [i + 1, j + 1];
    } else if (old && (!next || commonFrom(i + 1, j) >= commonFrom(i, j + 1))) {
      lines.push({ ...old, change: "removed" });
      i++;
    } else if (next) {
      lines.push({ ...next, change: "added" });
      j++;
    }
  }
  return lines;
}

import { InputError, type Problem } from "@/lib/model/errors";
import { listOf, own } from "@/lib/model/json";
import type { ConditionType, ConditionTypeInfo, ConditionTypes, Place } from "../condition-type";
import type { Context } from "../describe/parts";
import { phraseOf } from "../describe/phrase";
import { attemptCondition } from "../resolve";
import { ALWAYS } from "../tree";
import { BUILT_IN_CONDITION_TYPES } from "../types";
import { uncapitalize, type Vocabulary } from "../vocabulary";
import { type Entry, entriesOf, entryOf, keyOf, outlineOf } from "./outline";

/** The browser has no code for custom and plugin types, so it checks only that their required parameters are given. */
function standIn(info: ConditionTypeInfo): ConditionType {
  return {
    ...info,
    needsPerson: BUILT_IN_CONDITION_TYPES.get(info.id)?.needsPerson,
    build(given) {
      for (const [name, { required, label }] of Object.entries(info.parameters)) {
        if (required && listOf(own(given, name)).length === 0)
          throw InputError.at([name], `${label ?? name} is needed`);
      }
      return ALWAYS;
    },
  };
}

/** The vocabulary's condition types, as far as they can be run without the server. */
export function typesOf({ conditionTypes }: Vocabulary): ConditionTypes {
  const runnable = (info: ConditionTypeInfo) => {
    const builtIn = BUILT_IN_CONDITION_TYPES.get(info.id);
    return builtIn?.sentence === info.sentence ? builtIn : standIn(info);
  };
  return new Map(conditionTypes.map((info) => [info.id, runnable(info)]));
}

/** What to do about the first slot that is still empty. */
function nextStep(entry: Entry, context: Context): string | undefined {
  const first = (entries: Entry[], inner: Context) => entries.map((one) => nextStep(one, inner)).find(Boolean);
  if (entry.kind === "group") return first(entry.children, context);
  const steps = phraseOf(entry.condition, context).map((part) => {
    if (part.kind === "filter") {
      const rows = part.conditions.map((condition) => entryOf(condition));
      return first(rows, { ...part.setting, vocabulary: context.vocabulary });
    }
    if (!("set" in part) || part.text || part.quiet) return undefined;
    const what = /^(From|To)$/.test(part.label) ? `“${part.label}” value` : uncapitalize(part.label);
    return `${part.kind === "choice" ? "Choose" : "Enter"} the ${what}`;
  });
  return steps.find(Boolean);
}

export interface RowProblem {
  message: string;
  /** Something is still to be filled in, as opposed to being wrong. */
  unfinished: boolean;
}

/**
 * The problem of each faulty row, by the key of its address; one of the whole condition has the empty key. `reported`
 * are the server's, with paths that start at the condition. A condition can be saved when there are none.
 */
export function problemsOf(
  condition: unknown,
  place: Place,
  vocabulary: Vocabulary,
  reported: readonly Problem[] = [],
): Map<string, RowProblem> {
  const problems = new Map<string, RowProblem>();
  if (condition == null) return problems;
  const entries = entriesOf(outlineOf(condition));
  for (const { path, message } of [...attemptCondition(condition, place, typesOf(vocabulary)).problems, ...reported]) {
    const at = entries.findLast(({ entry }) => entry.pointer?.every((step, index) => path[index] === step));
    const key = keyOf(at?.address ?? []);
    if (problems.has(key)) continue;
    const step = at?.entry.kind === "row" ? nextStep(at.entry, { place, vocabulary }) : undefined;
    problems.set(key, { message: step ?? message, unfinished: step !== undefined });
  }
  return problems;
}

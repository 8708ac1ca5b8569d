import { sourceOf } from "@/lib/conditions/describe/value-source";
import { missingReference } from "@/lib/conditions/edit/never-fires";
import { fold } from "@/lib/conditions/fold";
import { findActionType, humanize, type Vocabulary } from "@/lib/conditions/vocabulary";
import type { Action } from "@/lib/model/condition";
import type { Problem } from "@/lib/model/errors";
import { INTERNAL_EVENT_TYPES, RESTRICTED_EVENT_TYPES } from "@/lib/model/event";
import { isObject, listOf } from "@/lib/model/json";
import { valueToSet } from "./set-property";

export interface Flaw {
  /** A doubt does not stop a save: the rule is valid, but will hardly do what its author means. */
  kind: "unfinished" | "wrong" | "doubt";
  message: string;
  /** The parameter that it stands at. */
  at?: string;
}

interface Knowledge {
  vocabulary: Vocabulary;
  /** The server's, with paths that start at the action. */
  reported: readonly Problem[];
  /** The folded types of event that can set the rule off; undefined for any. */
  heard: string[] | undefined;
}

const TRUSTED_TYPES = [...RESTRICTED_EVENT_TYPES, ...INTERNAL_EVENT_TYPES].map(fold);
const TAKING_OVER = ["mergeProfilesOnPropertyAction", "updatePropertiesAction"];

function lacksChoice(written: unknown): boolean {
  if (isObject(written)) return Object.values(written).some(lacksChoice);
  const source = sourceOf(written);
  return source.from !== "fixed" && (source.from === "formula" ? source.formula : source.path) === "";
}

function doubtsAbout({ type, parameterValues }: Action, heard: Knowledge["heard"]): Flaw[] {
  if (type === "setPropertyAction") {
    const setsNothing = parameterValues.setPropertyStrategy !== "remove" && valueToSet(parameterValues) === undefined;
    return setsNothing ? [{ kind: "doubt", at: "setPropertyValue", message: "With no value, nothing is set" }] : [];
  }
  if (!TAKING_OVER.includes(type) || heard?.every((eventType) => TRUSTED_TYPES.includes(eventType))) return [];
  const message =
    "Any visitor can send this event, and so get at someone else’s profile. A login is safe: only your server can send it.";
  return [{ kind: "doubt", message }];
}

/** At most one for each parameter, and those that stop a save first. */
export function flawsOfAction(action: Action, { vocabulary, reported, heard }: Knowledge): Flaw[] {
  const type = findActionType(vocabulary, action.type);
  if (!type) return [{ kind: "doubt", message: "No installed plugin provides this action, so the rule does nothing." }];
  const parameters = Object.entries(type.parameters).map(([at, info]) => ({
    at,
    info,
    written: action.parameterValues[at],
  }));
  const flaws = [
    ...parameters.flatMap(({ at, info, written }): Flaw[] => {
      if (lacksChoice(written)) return [{ kind: "unfinished", at, message: "Say which value to take" }];
      const isMissing = info.required && (written === "" || listOf(written).length === 0);
      return isMissing ? [{ kind: "unfinished", at, message: `${info.label ?? humanize(at)} is needed` }] : [];
    }),
    ...reported.map(({ path: [, at], message }): Flaw => ({ kind: "wrong", at: at?.toString(), message })),
    ...parameters.flatMap(({ at, info, written }): Flaw[] => {
      const message = sourceOf(written).from === "fixed" && missingReference(info, written, vocabulary);
      return message ? [{ kind: "doubt", at, message }] : [];
    }),
    ...doubtsAbout(action, heard),
  ];
  return flaws.filter((flaw, index) => flaws.findIndex(({ at }) => at === flaw.at) === index);
}

import { dequal } from "dequal";
import { useMemo, useState } from "react";
import { useVocabulary, useVocabularyQuery } from "@/components/conditions/use-vocabulary";
import type { Editor } from "@/components/definitions/use-editor";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import { missingReferences, whyNeverFires } from "@/lib/conditions/edit/never-fires";
import { problemsOf, typesOf } from "@/lib/conditions/edit/review";
import { joinRule, type RuleParts, splitRule } from "@/lib/conditions/edit/trigger";
import { eventTypesOf } from "@/lib/conditions/reads";
import { attemptCondition } from "@/lib/conditions/resolve";
import type { Vocabulary } from "@/lib/conditions/vocabulary";
import type { Action, Condition } from "@/lib/model/condition";
import { type Flaw, flawsOfAction } from "./actions/flaws";
import { useActionProblems } from "./queries";

/** A part of the condition, or an action's position. */
export type Step = keyof RuleParts | number;

/** "When" speaks of the event alone, so it is offered what a filter on events is. */
export const PLACES = { when: "eventFilter", onlyIf: "rule" } as const;

export const MAX_ACTIONS = 100;

function flawsOfPart(part: keyof RuleParts, condition: Condition | undefined, vocabulary: Vocabulary): Flaw[] {
  return [
    ...[...problemsOf(condition, PLACES[part], vocabulary).values()].map(
      ({ message, unfinished }): Flaw => ({ message, kind: unfinished ? "unfinished" : "wrong" }),
    ),
    ...Object.values(missingReferences(condition, vocabulary)).map((message): Flaw => ({ message, kind: "doubt" })),
  ];
}

function useSelection(actionCount: number) {
  const [linked] = useUrlState("step");
  const [chosen, setChosen] = useState<Step>(() => {
    if (/^[1-9]\d*$/.test(linked)) return Number(linked) - 1;
    return linked === "onlyIf" ? linked : "when";
  });
  function select(step: Step) {
    setChosen(step);
    setUrlParams({ step: typeof step === "number" ? String(step + 1) : step });
  }
  // An undo can take the chosen action away.
  const isGone = typeof chosen === "number" && chosen >= actionCount;
  const selected: Step = isGone ? "when" : chosen;
  return [selected, select] as const;
}

/** Waits a few frames for the element, as a card is shown only once the canvas has measured it. */
function focusSoon(selector: string, framesLeft = 20): void {
  requestAnimationFrame(() => {
    const element = document.querySelector<HTMLElement>(selector);
    element?.focus({ preventScroll: true });
    if (document.activeElement !== element && framesLeft > 0) focusSoon(selector, framesLeft - 1);
  });
}

const focusCard = (step: Step) => focusSoon(`[data-step="${step}"]`);

/** A rule's draft as the steps of its flow: what each holds, what is wrong with it, and the ways to change them. */
export function useSteps(editor: Editor<"rule">) {
  const { condition, actions, metadata } = editor.draft;
  const vocabulary = useVocabulary();
  const isKnown = useVocabularyQuery().data !== undefined;
  const parts = useMemo(() => splitRule(condition, vocabulary.conditionTypes), [condition, vocabulary]);
  const [selected, select] = useSelection(actions.length);
  const checked = useActionProblems(actions);

  const heard = condition ? eventTypesOf(attemptCondition(condition, "rule", typesOf(vocabulary)).node) : [];
  const neverFires = whyNeverFires(condition, vocabulary);

  function flawsOf(step: Step): Flaw[] {
    if (!isKnown) return [];
    if (typeof step !== "number") {
      const flaws = flawsOfPart(step, parts[step], vocabulary);
      return step === "when" && condition && neverFires ? [...flaws, { kind: "doubt", message: neverFires }] : flaws;
    }
    const action = actions[step];
    const reported = [...editor.problemsAt("actions", step), ...checked.filter((one) => dequal(one.action, action))];
    return action ? flawsOfAction(action, { vocabulary, reported, heard }) : [];
  }

  const all: Step[] = ["when", "onlyIf", ...actions.keys()];
  const isFaulty = all.some((step) => flawsOf(step).some(({ kind }) => kind !== "doubt"));

  function arrange(next: Action[], step: Step) {
    editor.change({ actions: next });
    select(step);
  }

  return {
    parts,
    actions,
    selected,
    select,
    flawsOf,
    neverFires,
    readOnly: editor.readOnly,
    /** The one type of event that sets the rule off, if there is just one. */
    eventType: heard?.length === 1 ? heard[0] : undefined,
    canRun: Boolean(condition) && !isFaulty,
    canSave: !isFaulty && (Boolean(condition) || !metadata.enabled),
    changePart: (part: keyof RuleParts, next: Condition | undefined) =>
      editor.change({ condition: joinRule({ ...parts, [part]: next }, vocabulary.conditionTypes) }),
    /** Sets the first row of "When", and takes the focus to what it leaves open. */
    startWith(trigger: Condition) {
      editor.change({ condition: joinRule({ ...parts, when: trigger }, vocabulary.conditionTypes) });
      focusSoon('[data-entry][data-key="0"] :is([data-slot], [aria-label="Row actions"])');
    },
    changeAction: (index: number, action: Action) => editor.change({ actions: actions.with(index, action) }),
    insert(index: number, action: Action) {
      arrange(actions.toSpliced(index, 0, action), index);
      focusSoon(`[data-form="${index}"] :is(input, textarea, select, button)`);
    },
    move(from: number, to: number) {
      const action = actions[from];
      if (!action || to === from || to < 0 || to >= actions.length) return;
      arrange(actions.toSpliced(from, 1).toSpliced(to, 0, action), to);
      focusCard(to);
    },
    remove(index: number) {
      const neighbour = actions.length > 1 ? Math.min(index, actions.length - 2) : "onlyIf";
      arrange(actions.toSpliced(index, 1), neighbour);
      focusCard(neighbour);
    },
  };
}

export type Steps = ReturnType<typeof useSteps>;

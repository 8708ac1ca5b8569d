import type { ConditionTypes } from "@/lib/conditions/condition-type";
import { attemptCondition } from "@/lib/conditions/resolve";
import type { Node } from "@/lib/conditions/tree";
import { isFoundationType } from "@/lib/conditions/types";
import { checkScripts } from "@/lib/conditions/types/custom";
import { condition, conditionsIn } from "@/lib/conditions/wire";
import type { CustomConditionType } from "@/lib/model/condition";
import { type Definition, ENDS_TOO_EARLY, spanOfCampaign } from "@/lib/model/definitions";
import { InputError, messageOf, type Pointer, type Problem } from "@/lib/model/errors";
import type { ActionType } from "../actions/action-type";
import { type CompiledAction, compileAction } from "../actions/compile";
import { conditionsOf } from "./conditions-of";

export interface Types {
  conditionTypes: ConditionTypes;
  actionTypes: ReadonlyMap<string, ActionType>;
}

/** A definition's conditions and actions, ready to run if there are no problems. */
export interface Checked {
  conditions: Node[];
  actions: CompiledAction[];
  problems: Problem[];
  /** Among the problems: the types that neither Portrait nor a plugin provides. */
  missingConditionTypes: string[];
  missingActionTypes: string[];
}

function customTypeProblems(definition: CustomConditionType, { conditionTypes }: Types): Problem[] {
  const { itemId, parentCondition, parameters } = definition;
  if (isFoundationType(itemId))
    return [{ path: ["metadata", "id"], message: `"${itemId}" is built in and cannot be replaced` }];
  checkScripts(definition);

  const reached = new Set(conditionsIn(parentCondition).map(({ type }) => type));
  const unknown = [...reached].filter((type) => !conditionTypes.has(type));
  if (unknown.length > 0)
    return [{ path: ["parentCondition"], message: `"${unknown[0]}" is not a known condition type` }];
  if (reached.has(itemId)) return [{ path: ["parentCondition"], message: `"${itemId}" cannot be defined by itself` }];

  // What depends on no parameter is checked here, and the rest at each use.
  const use = condition(itemId, Object.fromEntries(parameters.map(({ id }) => [id, null])));
  return attemptCondition(use, "rule", conditionTypes).problems.map(({ message }) => ({
    path: ["parentCondition"],
    message,
  }));
}

function ownProblems(definition: Definition, types: Types): Problem[] {
  switch (definition.itemType) {
    case "segment":
    case "rule":
      return definition.condition || !definition.metadata.enabled
        ? []
        : [{ path: ["condition"], message: `A ${definition.itemType} needs a condition` }];
    case "campaign": {
      const { start = -Infinity, end = Infinity } = spanOfCampaign(definition);
      return end < start ? [{ path: ["endDate"], message: ENDS_TOO_EARLY }] : [];
    }
    case "conditionType":
      return customTypeProblems(definition, types);
    default:
      return [];
  }
}

export function checkDefinition(definition: Definition, types: Types): Checked {
  const checked: Checked = {
    conditions: [],
    actions: [],
    problems: [],
    missingConditionTypes: [],
    missingActionTypes: [],
  };
  const report = (at: Pointer, problems: readonly Problem[]) =>
    checked.problems.push(...problems.map(({ path, message }) => ({ path: [...at, ...path], message })));
  // Any error counts as a problem: a fault in one plugin's code must not stop the other definitions.
  function attempt(at: Pointer, work: () => void): void {
    try {
      work();
    } catch (error) {
      report(at, error instanceof InputError ? error.problems : [{ path: [], message: messageOf(error) }]);
    }
  }

  attempt([], () => report([], ownProblems(definition, types)));
  for (const { at, place, condition } of conditionsOf(definition)) {
    attempt(at, () => {
      const { node, problems, unknownTypes } = attemptCondition(condition, place, types.conditionTypes);
      checked.conditions.push(node);
      checked.missingConditionTypes.push(...unknownTypes);
      report(at, problems);
    });
  }
  for (const [index, action] of (definition.itemType === "rule" ? definition.actions : []).entries()) {
    const type = types.actionTypes.get(action.type);
    if (type) attempt(["actions", index, "parameterValues"], () => checked.actions.push(compileAction(type, action)));
    else {
      checked.missingActionTypes.push(action.type);
      report(["actions", index, "type"], [{ path: [], message: `"${action.type}" is not a known action type` }]);
    }
  }
  return checked;
}

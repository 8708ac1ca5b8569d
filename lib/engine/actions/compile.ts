import type { Action } from "@/lib/model/condition";
import { within } from "@/lib/model/errors";
import { extend, type Properties } from "@/lib/model/json";
import { ask, type Step } from "../questions";
import type { ActionContext, ActionParameter, ActionSubject, ActionType } from "./action-type";
import { type Resolver, resolverOf } from "./resolvers";

export interface CompiledAction {
  type: string;
  run(context: ActionContext): Step;
}

/** Checks all that can be checked before the rule runs. Problems point into the action's `parameterValues`. */
export function compileAction(type: ActionType, { parameterValues: written }: Action): CompiledAction {
  const known: Properties = {};
  const resolved: [name: string, parameter: ActionParameter, resolve: Resolver][] = [];
  for (const [name, parameter] of Object.entries<ActionParameter>(type.parameters)) {
    within([name], () => {
      const resolve = resolverOf(written[name], parameter.escaping);
      if (resolve) resolved.push([name, parameter, resolve]);
      else known[name] = parameter.read(written[name]);
    });
  }
  type.check?.(known, written);

  return {
    type: type.id,
    *run(context) {
      const { event, profile, session } = context;
      const subject: ActionSubject = { event, profile, session };
      const values = resolved.length === 0 ? known : extend(known, {});
      for (const [name, parameter, resolve] of resolved) {
        values[name] = within([name], () => parameter.read(resolve(subject, context.visit.draft.moment.now)));
      }
      const { fetch } = type;
      const result = fetch
        ? yield* ask("outside", {
            key: `${context.ruleId}/${type.id}/${event.eventType}`,
            work: (signal) => fetch(values, structuredClone(subject), signal),
          })
        : { value: undefined };
      if ("error" in result) throw new Error(result.error);
      const step = type.run(values, context, { written, fetched: result.value });
      if (step) yield* step;
    },
  };
}

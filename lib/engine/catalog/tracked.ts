import type { ConditionTypes } from "@/lib/conditions/condition-type";
import type { Moment } from "@/lib/conditions/date-math";
import { evaluate } from "@/lib/conditions/evaluate";
import { attemptCondition } from "@/lib/conditions/resolve";
import { ALWAYS, type Node } from "@/lib/conditions/tree";
import { any, conditionsIn } from "@/lib/conditions/wire";
import type { Condition } from "@/lib/model/condition";
import type { Definition } from "@/lib/model/definitions";
import { type Item, SYSTEM_SCOPE } from "@/lib/model/item";
import { conditionsOf } from "./conditions-of";

interface Tracked {
  conditions: Condition[];
  scope: string;
  /** Holds for the pages on which they are to be watched. */
  source: Node;
}

/** The forms, links and videos that the browser's tracker must watch for some definition to work. */
export class TrackedConditions {
  private readonly tracked: Tracked[];

  constructor(active: Definition[], types: ConditionTypes) {
    this.tracked = active.flatMap((definition) => {
      const used = conditionsIn(conditionsOf(definition).map(({ condition }) => condition));
      const conditions = used.filter(({ type }) => types.get(type)?.tracked);
      if (conditions.length === 0) return [];
      const sources = used.filter(({ type }) => types.get(type)?.systemTags?.includes("sourceEventCondition"));
      const source = sources.length > 0 ? attemptCondition(any(...sources), "eventFilter", types).node : ALWAYS;
      return [{ conditions, scope: definition.metadata.scope || SYSTEM_SCOPE, source }];
    });
  }

  for(source: Item | null | undefined, moment: Moment): Condition[] {
    const wanted = this.tracked
      .filter(({ scope }) => scope === SYSTEM_SCOPE || scope === source?.scope)
      .filter((tracked) => evaluate(tracked.source, { event: { source } }, moment))
      .flatMap(({ conditions }) => conditions.map(({ type, parameterValues }) => ({ type, parameterValues })));
    return [...new Map(wanted.map((condition) => [JSON.stringify(condition), condition])).values()];
  }
}

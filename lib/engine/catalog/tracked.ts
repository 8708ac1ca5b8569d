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
  /** By their JSON, so that one which several definitions use is given once. */
  conditions: [json: string, condition: Condition][];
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
      const bare = conditions.map(({ type, parameterValues }) => ({ type, parameterValues }));
      const keyed = bare.map((condition): [string, Condition] => [JSON.stringify(condition), condition]);
      return [{ conditions: keyed, scope: definition.metadata.scope || SYSTEM_SCOPE, source }];
    });
  }

  for(source: Item | null | undefined, moment: Moment): Condition[] {
    const wanted = new Map<string, Condition>();
    for (const tracked of this.tracked) {
      if (tracked.scope !== SYSTEM_SCOPE && tracked.scope !== source?.scope) continue;
      if (evaluate(tracked.source, { event: { source } }, moment))
        for (const entry of tracked.conditions) wanted.set(...entry);
    }
    return [...wanted.values()];
  }
}

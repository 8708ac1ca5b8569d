import { fold } from "@/lib/conditions/fold";
import { eventTypesNamedBy, eventTypesOf, historyNodesOf } from "@/lib/conditions/reads";
import type { HistoryNode, Node } from "@/lib/conditions/tree";
import type { Rule } from "@/lib/model/definitions";
import type { Event } from "@/lib/model/event";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import type { CompiledAction } from "../actions/compile";
import { EventSieve } from "../catalog/event-sieve";

export interface CompiledRule {
  definition: Rule;
  condition: Node;
  history: HistoryNode[];
  actions: CompiledAction[];
  /** Its runs are recorded only when they fail. */
  isBuiltIn?: boolean;
  /** Hears stored events only, which is how a campaign's entry condition is tested when it names no event. */
  storedEventsOnly?: boolean;
}

export const compiledRule = (definition: Rule, condition: Node, actions: CompiledAction[]): CompiledRule => ({
  definition,
  condition,
  history: historyNodesOf(condition),
  actions,
});

/** Segments have no scope, so every rule can hear of them. */
const MEMBERSHIP_EVENTS = ["segmententered", "segmentleft"];
/** A rule that would match any event must still name these to hear them. */
const HEARD_ONLY_BY_NAME = ["rulefired", ...MEMBERSHIP_EVENTS];

function byPriority({ definition: a }: CompiledRule, { definition: b }: CompiledRule): number {
  return a.priority - b.priority || (a.itemId < b.itemId ? -1 : 1);
}

const sieveOf = (rules: CompiledRule[]) => new EventSieve(rules, ({ condition }) => condition);

function inScope(rules: CompiledRule[], type: string, scope: string | null | undefined): CompiledRule[] {
  if (rules.length === 0 || MEMBERSHIP_EVENTS.includes(type)) return rules;
  return rules.filter(
    ({ definition: { metadata } }) => (metadata.scope || SYSTEM_SCOPE) === SYSTEM_SCOPE || metadata.scope === scope,
  );
}

/** Finds the rules that could match an event, in the order in which they run. It only skips rules that cannot match. */
export class RuleIndex {
  private readonly byType: Map<string, EventSieve<CompiledRule>>;
  private readonly anyType: EventSieve<CompiledRule>;

  constructor(readonly all: CompiledRule[]) {
    const entries = all.toSorted(byPriority).map((rule) => ({ rule, types: eventTypesOf(rule.condition) }));
    const known = [...HEARD_ONLY_BY_NAME, ...entries.flatMap(({ types }) => types ?? [])];
    const byType = new Map(known.map((type): [string, CompiledRule[]] => [type, []]));
    for (const { rule, types } of entries) {
      const named = types ?? eventTypesNamedBy(rule.condition);
      const heard =
        types ?? [...byType.keys()].filter((type) => !HEARD_ONLY_BY_NAME.includes(type) || named.includes(type));
      for (const type of new Set(heard)) byType.get(type)?.push(rule);
    }
    this.byType = new Map([...byType].map(([type, rules]) => [type, sieveOf(rules)]));
    this.anyType = sieveOf(entries.flatMap(({ rule, types }) => (types ? [] : [rule])));
  }

  /** Those that hear some event of this type. */
  candidates(eventType: string, scope: string | null | undefined): CompiledRule[] {
    const type = fold(eventType);
    return inScope((this.byType.get(type) ?? this.anyType).all, type, scope);
  }

  candidatesFor(event: Event): CompiledRule[] {
    const type = fold(event.eventType);
    return inScope((this.byType.get(type) ?? this.anyType).for(event), type, event.scope);
  }
}

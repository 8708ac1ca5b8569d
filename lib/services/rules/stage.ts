import type { Moment } from "@/lib/conditions/date-math";
import { evaluate } from "@/lib/conditions/evaluate";
import { hasEventLeaf } from "@/lib/conditions/reads";
import { Cascade } from "@/lib/engine/cascade";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { Draft } from "@/lib/engine/draft";
import { historyFor } from "@/lib/engine/history";
import type { Step } from "@/lib/engine/questions";
import { type CompiledRule, RuleIndex } from "@/lib/engine/rules/rule-index";
import type { Visit } from "@/lib/engine/visit";
import type { Rule } from "@/lib/model/definitions";
import type { Event } from "@/lib/model/event";
import { INSTRUMENTS } from "../writes/instruments";
import { compileDraft } from "./draft-rule";
import { type Effect, observed } from "./effects";

export interface Played {
  /** The rule listens for events of this type and scope. */
  isHeard: boolean;
  matches: boolean;
  runs: number;
  effects: Effect[];
  /** What each run of each action did, with the action's position. */
  byAction: [index: number, effects: Effect[]][];
}

/** A rehearsed event is never stored again, which the guard against repeated ids would take for a repeat. */
const withoutRepeatGuard = (rule: Rule): Rule =>
  rule.raiseEventOnlyOnce
    ? { ...rule, raiseEventOnlyOnce: false, raiseEventOnlyOnceForProfile: false, raiseEventOnlyOnceForSession: false }
    : rule;

/**
 * The real engine with one rule in it, on a draft that is never committed. The other rules are left out: they have
 * already had their effect on the profiles, and would have it twice.
 */
export class Stage {
  readonly catalog: Catalog;
  readonly draft: Draft;
  readonly rule: CompiledRule;
  private readonly reports: Played["byAction"] = [];

  constructor(rule: Rule, current: Catalog, moment: Moment) {
    const catalog = current.with([]);
    const compiled = compileDraft(withoutRepeatGuard(rule), catalog);
    const actions = compiled.actions.map((action, index) =>
      observed(action, index, (effects) => this.reports.push([index, effects])),
    );
    this.rule = { ...compiled, actions };
    this.catalog = Object.assign(catalog, {
      rules: new RuleIndex(hasEventLeaf(compiled.condition) ? [this.rule] : []),
    });
    this.draft = new Draft(moment, INSTRUMENTS);
  }

  /** `event` is already in the person's history, or is one that is never stored. */
  *play(visit: Visit, event: Event): Step<Played> {
    const { draft, catalog, rule } = this;
    const history = yield* historyFor(draft, visit.person, rule.history);
    const subject = { event, profile: visit.person.profile, session: visit.session?.session, history };
    const isHeard = catalog.rules.candidates(event.eventType, event.scope).length > 0;
    const matches = isHeard && evaluate(rule.condition, subject, draft.moment);
    if (matches) yield* new Cascade(catalog, visit).start(event, true);

    const byAction = this.reports.splice(0);
    const moves = draft.membershipChanges
      .splice(0)
      .map(({ segmentId, joined }): Effect => ({ kind: "membership", segmentId, joined }));
    const effects = [...byAction.flatMap(([, reported]) => reported), ...moves];
    return { isHeard, matches, runs: draft.runs.splice(0).length, effects, byAction };
  }
}

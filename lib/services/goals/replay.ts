import type { Moment } from "@/lib/conditions/date-math";
import { evaluate, type Subject } from "@/lib/conditions/evaluate";
import { fold } from "@/lib/conditions/fold";
import type { Path } from "@/lib/conditions/path";
import { eventTypesNamedBy, eventTypesOf, historyNodesOf } from "@/lib/conditions/reads";
import { anyOf, type Node, nodesOf } from "@/lib/conditions/tree";
import { campaignMarker, campaignRules, goalMarker, goalRules, type Resolve } from "@/lib/engine/rules/generated";
import { type CompiledRule, RuleIndex } from "@/lib/engine/rules/rule-index";
import { changeAt } from "@/lib/engine/write";
import type { Campaign, Goal } from "@/lib/model/definitions";
import type { Event } from "@/lib/model/event";
import type { Session } from "@/lib/model/session";
import type { Stage } from "./funnel";

export interface PastSession extends Pick<Subject, "profile" | "history"> {
  session: Session;
  events: Event[];
}

/** Rules hear of these, but no record of them is kept. A session's creation is, as the session itself. */
const UNSTORED_EVENTS = ["profileUpdated", "segmentEntered", "segmentLeft", "ruleFired", "sessionReassigned"];

const readsPageCount = (node: Node) =>
  nodesOf(node).some((part) => part.kind === "compare" && part.holder === "session" && part.path[0] === "size");

/**
 * Tests the rules that a goal and its campaign generate on stored sessions. No other rule runs, as those have left
 * their changes in the store already.
 */
export class Replay {
  private readonly rules: RuleIndex;
  private readonly marks: Map<string, { stage: Stage; marker: Path }>;
  private readonly start?: Node;
  private readonly conditions: Node;

  constructor(
    private readonly drafts: { goal?: Goal; campaign?: Campaign },
    resolve: Resolve,
    private readonly moment: Moment,
  ) {
    const { goal, campaign } = drafts;
    const [goalId, campaignId] = [goal?.itemId ?? "", campaign?.itemId ?? ""];
    const rules: CompiledRule[] = [
      ...(campaign ? campaignRules(campaign, [], moment.timeZone, resolve) : []),
      ...(goal ? goalRules(goal, resolve) : []),
    ];
    this.rules = new RuleIndex(rules);
    this.conditions = anyOf(rules.map(({ condition }) => condition));
    this.start = goal?.startEvent ? resolve(goal.startEvent) : undefined;
    this.marks = new Map([
      [`${campaignId}EntryEvent`, { stage: "entered", marker: campaignMarker(campaignId) }],
      [`${goalId}StartEvent`, { stage: "started", marker: goalMarker(goalId, "Start") }],
      [`${goalId}TargetEvent`, { stage: "reached", marker: goalMarker(goalId, "Target") }],
    ]);
  }

  get historyNodes() {
    return this.rules.all.flatMap(({ history }) => history).concat(this.start ? historyNodesOf(this.start) : []);
  }

  /** The folded types of the events that matter; undefined when any may. */
  get eventTypes(): string[] | undefined {
    const types = eventTypesOf(this.conditions);
    return types && (readsPageCount(this.conditions) ? [...types, "view"] : types);
  }

  /** The types of event that the drafts wait for and that cannot be replayed. */
  get unstored(): string[] {
    const named = eventTypesNamedBy(this.conditions);
    return UNSTORED_EVENTS.filter((type) => named.includes(fold(type)));
  }

  /** The stages that a session would have come to. */
  stagesOf({ session: stored, events, profile, history }: PastSession): Set<Stage> {
    const stages = new Set<Stage>(["visited"]);
    let session = this.atItsBeginning(stored);
    const { scope, timeStamp } = session;
    const opening = { eventType: "sessionCreated", scope, timeStamp, target: session, persistent: false };
    const holds = (node: Node, event: Subject["event"]) =>
      evaluate(node, { event, session, profile, history }, this.moment);

    for (const event of [opening, ...events.filter((event) => !this.isOwnEcho(event))]) {
      const duration = Math.max(session.duration, Date.parse(event.timeStamp) - Date.parse(timeStamp));
      session = { ...session, duration, lastEventDate: event.timeStamp };
      const matching = this.rules
        .candidates(event.eventType, event.scope)
        .filter(
          ({ condition, storedEventsOnly }) => !(storedEventsOnly && event === opening) && holds(condition, event),
        );
      if (fold(event.eventType) === "view") session = { ...session, size: session.size + 1 };

      const hadEntered = stages.has("entered");
      for (const { definition } of matching) stages.add(this.marks.get(definition.itemId)?.stage ?? "visited");
      const mayStartLate = this.start && !hadEntered && stages.has("entered");
      if (this.start && mayStartLate && (holds(this.start, opening) || holds(this.start, event))) stages.add("started");
      if (matching.length > 0) session = this.marked(session, stages, event.timeStamp);
    }
    return stages;
  }

  private marked(session: Session, stages: Set<Stage>, time: string): Session {
    return [...this.marks.values()].reduce(
      (marked, { stage, marker }) => changeAt(marked, marker, () => (stages.has(stage) ? time : undefined)),
      session,
    );
  }

  /** Without what the saved goal and campaign have marked. */
  private atItsBeginning(session: Session): Session {
    return { ...this.marked(session, new Set(), session.timeStamp), duration: 0, size: 0 };
  }

  /** The event that the saved goal raised must not count towards its own draft. */
  private isOwnEcho({ eventType, target }: Event): boolean {
    return eventType === "goal" && target?.itemId === this.drafts.goal?.itemId;
  }
}

import { evaluate } from "@/lib/conditions/evaluate";
import { messageOf } from "@/lib/model/errors";
import type { Event, EventInput } from "@/lib/model/event";
import { formatTimeStamp } from "@/lib/model/instant";
import type { Item } from "@/lib/model/item";
import { extend } from "@/lib/model/json";
import type { ActionFailure } from "@/lib/model/records";
import type { Catalog } from "./catalog/catalog";
import type { Classifier } from "./catalog/classifiers";
import { changesTo } from "./changes";
import { classify, type MembershipChange } from "./classify";
import { historyFor, historyOf } from "./history";
import type { Person } from "./person";
import type { Step } from "./questions";
import { RuleContext } from "./rule-context";
import { claimRun } from "./rules/limits";
import type { CompiledRule } from "./rules/rule-index";
import type { Visit } from "./visit";

export const MAX_EVENT_DEPTH = 20;
/** Two rules that set each other off would raise a million events within the depth limit. */
export const MAX_CHILD_EVENTS = 500;

type NewEvent = Pick<EventInput, "eventType"> & Partial<EventInput>;

/** An event for the visit's person and session, at the visit's time. */
export function eventOf({ draft, person, session, time }: Visit, content: NewEvent): Event {
  return extend(content, {
    itemId: content.itemId ?? draft.instruments.newId(),
    itemType: "event" as const,
    profileId: person.ownerId,
    sessionId: session?.session.itemId,
    timeStamp: formatTimeStamp(time),
    properties: content.properties ?? {},
  });
}

/** A child may be stored, so its source names a whole profile, session or earlier event by its id alone. */
function asSource(event: Event): Item {
  const brief = (item: Item | null | undefined) =>
    item && ["profile", "session", "event"].includes(item.itemType ?? "")
      ? { itemId: item.itemId, itemType: item.itemType }
      : item;
  return extend(event, { source: brief(event.source), target: brief(event.target) });
}

/** One event and all that follows from it: the rules that match, the events they raise, and segments and scores. */
export class Cascade {
  private children = 0;

  private wasCut = false;

  constructor(
    private readonly catalog: Catalog,
    private readonly visit: Visit,
  ) {}

  /** `isRepeat` is for an event whose id is already stored. */
  *start(event: Event, isRepeat = false): Step {
    yield* this.process(event, 0, isRepeat);
    yield* this.finish(event);
  }

  /** Lets the rules hear of a change that no event made. `also` is evaluated although the person has not changed. */
  *announce(also: Classifier[] = [], silent: ReadonlySet<string> = new Set()): Step {
    if (also.length > 0) {
      const changes = yield* classify(this.visit.draft, this.visit.person, this.catalog.classifiers, also);
      yield* this.raiseMembership(
        changes.filter(({ segmentId }) => !silent.has(segmentId)),
        undefined,
        0,
      );
    }
    yield* this.finish(undefined);
  }

  private *finish(cause: Event | undefined): Step {
    const { visit, catalog } = this;
    yield* this.settle(cause, 0);
    yield* this.classify(cause, 0);
    yield* this.settle(cause, 0);
    // Even where a limit cut the rules short, what is stored matches the profile.
    yield* classify(visit.draft, visit.person, catalog.classifiers);
  }

  private *process(event: Event, depth: number, isRepeat = false): Step {
    const { visit } = this;
    const before = visit.person.profile;
    if (event.persistent !== false && !isRepeat) this.store(event);
    for (const rule of yield* this.matchingRules(event)) {
      if (isRepeat && rule.definition.raiseEventOnlyOnce) continue;
      if (!(yield* claimRun(rule.definition, event, visit))) continue;
      yield* this.run(rule, event, depth);
      if (this.catalog.rules.candidates("ruleFired", event.scope).length === 0) continue;
      yield* this.raise({ eventType: "ruleFired", target: rule.definition, persistent: false }, event, depth);
    }
    if (visit.person.profile !== before) yield* this.settle(event, depth);
  }

  private store(event: Event): void {
    const { draft, person, session: entry, time } = this.visit;
    draft.events.push(event);
    person.events.push(event);
    person.touched = true;
    if (!entry || time < Date.parse(entry.session.lastEventDate ?? entry.session.timeStamp)) return;
    const duration = time - Date.parse(entry.session.timeStamp);
    entry.session = extend(entry.session, { lastEventDate: event.timeStamp, duration });
  }

  /** All are chosen before any runs, so one rule's writes cannot make another match the same event. */
  private *matchingRules(event: Event): Step<CompiledRule[]> {
    const { draft, person, session } = this.visit;
    const candidates = this.catalog.rules.candidatesFor(event);
    if (candidates.length === 0) return candidates;
    const history = yield* historyFor(draft, person, historyOf(candidates));
    const subject = { event, profile: person.profile, session: session?.session, history };
    const { stopwatch } = draft.instruments;
    return candidates.filter(({ definition, condition, storedEventsOnly }) => {
      if (storedEventsOnly && event.persistent === false) return false;
      const started = stopwatch();
      const matches = evaluate(condition, subject, draft.moment);
      draft.figuresOf(definition.itemId).conditionsTime += stopwatch() - started;
      return matches;
    });
  }

  private *run({ definition, actions, isBuiltIn }: CompiledRule, event: Event, depth: number): Step {
    const { draft } = this.visit;
    const ruleId = definition.itemId;
    const context = new RuleContext(ruleId, event, this.visit, this.catalog.properties, {
      raise: (child) => this.raise(child, event, depth),
      classify: () => this.classify(event, depth),
      announce: (person) => this.announceOther(person, event, depth),
    });
    const { profile, session } = context;
    const started = draft.instruments.stopwatch();

    const failures: ActionFailure[] = [];
    for (const [index, action] of actions.entries()) {
      try {
        yield* action.run(context);
      } catch (error) {
        failures.push({ index, type: action.type, message: messageOf(error) });
      }
    }

    const figures = draft.figuresOf(ruleId);
    figures.executions++;
    figures.failures += failures.length > 0 ? 1 : 0;
    figures.actionsTime += draft.instruments.stopwatch() - started;
    if (isBuiltIn && failures.length === 0 && ruleId !== "updateProperties") return;
    // After a merge the visitor has another profile, whose own values this rule did not set.
    const from = profile.itemId === context.profile.itemId ? profile : this.mergedProfile();
    const changes = [...changesTo("profile", from, context.profile), ...changesTo("session", session, context.session)];
    draft.runs.push({
      profileId: this.visit.person.ownerId,
      ruleId,
      eventId: event.itemId,
      eventType: event.eventType,
      changes,
      failures,
    });
  }

  private mergedProfile() {
    const { draft, person } = this.visit;
    const merge = draft.identityChanges.findLast((change) => change.kind === "merge" && change.masterId === person.id);
    return merge?.kind === "merge" ? merge.record.masterAfter : person.original;
  }

  private *announceOther(person: Person, cause: Event, depth: number): Step {
    const { visit } = this;
    const { person: visitor, session } = visit;
    Object.assign(visit, { person, session: undefined });
    yield* this.settle(cause, depth);
    yield* this.classify(cause, depth);
    yield* classify(visit.draft, visit.person, this.catalog.classifiers);
    Object.assign(visit, { person: visitor.absorbedInto ?? visitor, session });
  }

  private *raise(content: NewEvent, cause: Event | undefined, depth: number): Step {
    const { visit } = this;
    if (depth < MAX_EVENT_DEPTH && this.children++ < MAX_CHILD_EVENTS) {
      return yield* this.process(
        eventOf(visit, { scope: cause?.scope, source: cause && asSource(cause), ...content }),
        depth + 1,
      );
    }
    if (this.wasCut) return;
    this.wasCut = true;
    const reason = `Rules kept setting each other off, past ${MAX_EVENT_DEPTH} levels or ${MAX_CHILD_EVENTS} events; the rest was dropped`;
    visit.draft.refusals.push({
      profileId: visit.person.ownerId,
      event: { eventType: content.eventType, scope: cause?.scope },
      reason,
    });
  }

  /** Raises profileUpdated if the profile has changed since the rules last heard of it. */
  private *settle(cause: Event | undefined, depth: number): Step {
    const { person, session: entry } = this.visit;
    const { profile } = person;
    if (profile === person.announced) return;
    person.announced = profile;
    if (entry) entry.session = { ...entry.session, profile: this.catalog.properties.copyForSession(profile) };
    yield* this.raise(
      { eventType: "profileUpdated", source: cause?.source, target: profile, persistent: false },
      cause,
      depth,
    );
  }

  private *classify(cause: Event | undefined, depth: number): Step {
    const { draft, person } = this.visit;
    yield* this.raiseMembership(yield* classify(draft, person, this.catalog.classifiers), cause, depth);
  }

  private *raiseMembership(changes: MembershipChange[], cause: Event | undefined, depth: number): Step {
    for (const { segmentId, joined } of changes) {
      const eventType = joined ? "segmentEntered" : "segmentLeft";
      const segment = this.catalog.get("segment", segmentId);
      if (!segment?.metadata.enabled || this.catalog.rules.candidates(eventType, undefined).length === 0) continue;
      const target = { itemId: segmentId, itemType: "segment", metadata: segment.metadata };
      yield* this.raise({ eventType, source: undefined, target, persistent: false }, cause, depth);
    }
  }
}

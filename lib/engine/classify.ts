import type { Moment } from "@/lib/conditions/date-math";
import { evaluate, type Subject } from "@/lib/conditions/evaluate";
import { valueAt } from "@/lib/conditions/path";
import { asNumber, compareText } from "@/lib/conditions/values";
import type { Profile } from "@/lib/model/profile";
import { type Classifier, type Classifiers, scoreModifierPath } from "./catalog/classifiers";
import { differences } from "./changes";
import type { Draft, SessionDraft } from "./draft";
import { historyFor } from "./history";
import type { Person } from "./person";
import type { Step } from "./questions";

/** Keeps the sum of a plan's points and a modifier within a 32-bit column. */
export const MAX_SCORE_MODIFIER = 1e9;

export function scoreOf(plan: Classifier & { kind: "scoring" }, subject: Subject, moment: Moment): number {
  const given = Math.trunc(asNumber(valueAt(subject.profile, scoreModifierPath(plan.id))) ?? 0);
  const modifier = Math.max(-MAX_SCORE_MODIFIER, Math.min(given, MAX_SCORE_MODIFIER));
  return plan.elements.reduce(
    (sum, { condition, value }) => sum + (evaluate(condition, subject, moment) ? value : 0),
    modifier || 0,
  );
}

/** Those whose result may have changed since the person was last classified; undefined for all. */
function concerned(draft: Draft, person: Person, classifiers: Classifiers): Classifier[] | undefined {
  const { classified, profile, events } = person;
  // A rule or a caller wrote segments or scores by hand, which does not last.
  if (!classified || classified.profile.segments !== profile.segments || classified.profile.scores !== profile.scores) {
    return undefined;
  }
  const found = differences(classified.profile, profile, 2).flatMap(({ path }) => classifiers.readersOf(path));
  for (const event of events.slice(classified.events)) {
    for (const { classifier, filter } of classifiers.readersOfEvent(event.eventType)) {
      if (evaluate(filter, { event }, draft.moment)) found.push(classifier);
    }
  }
  const isNews = ({ session, stored }: SessionDraft) => session !== stored && !classified.sessions.includes(session);
  if (classifiers.sessionReaders.length > 0 && draft.sessionsOf(person).some(isNews))
    found.push(...classifiers.sessionReaders);
  return found;
}

function withResult(profile: Profile, classifier: Classifier, subject: Subject, moment: Moment): Profile {
  const { id } = classifier;
  if (classifier.kind === "scoring") {
    const score = scoreOf(classifier, subject, moment);
    return profile.scores[id] === score ? profile : { ...profile, scores: { ...profile.scores, [id]: score } };
  }
  const isMember = evaluate(classifier.condition, subject, moment);
  if (isMember === profile.segments.includes(id)) return profile;
  const segments = isMember
    ? [...profile.segments, id].sort(compareText)
    : profile.segments.filter((other) => other !== id);
  return { ...profile, segments };
}

export interface MembershipChange {
  segmentId: string;
  joined: boolean;
}

/** Brings a person's segments and scores up to date, evaluating only what their changes concern, and `also`. */
export function* classify(
  draft: Draft,
  person: Person,
  classifiers: Classifiers,
  also: Classifier[] = [],
): Step<MembershipChange[]> {
  if (!person.ownerId || person.deleted) return [];
  const some = concerned(draft, person, classifiers);
  const due = some ? classifiers.withDependents([...some, ...also]) : classifiers.all;
  const history = yield* historyFor(
    draft,
    person,
    due.flatMap((classifier) => classifier.history),
  );

  const before = person.results;
  let profile = some ? person.profile : { ...person.profile, segments: [], scores: {} };
  for (const classifier of due) profile = withResult(profile, classifier, { profile, history }, draft.moment);
  person.takeResults(
    profile,
    draft.sessionsOf(person).map(({ session }) => session),
  );

  const { segments } = person.results;
  if (segments === before.segments) return [];
  const changes = [
    ...before.segments.filter((id) => !segments.includes(id)).map((segmentId) => ({ segmentId, joined: false })),
    ...segments.filter((id) => !before.segments.includes(id)).map((segmentId) => ({ segmentId, joined: true })),
  ];
  draft.membershipChanges.push(...changes.map((change) => ({ profileId: person.id, ...change })));
  return changes;
}

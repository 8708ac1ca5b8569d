import type { Moment } from "@/lib/conditions/date-math";
import { evaluate, type History, type Subject } from "@/lib/conditions/evaluate";
import { valueAt } from "@/lib/conditions/path";
import { asNumber, compareText } from "@/lib/conditions/values";
import { extend } from "@/lib/model/json";
import { blankProfile, type Profile } from "@/lib/model/profile";
import { type Classifier, type Classifiers, scoreModifierPath } from "./catalog/classifiers";
import { differences } from "./changes";
import type { Draft, SessionDraft } from "./draft";
import { historyFor, historyOf } from "./history";
import type { Classified, Person } from "./person";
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

/** Asked before a change of properties costs a look at the person's history. */
function mayTurn({ history, steadyTests }: Classifier, before: Profile, after: Profile, moment: Moment): boolean {
  if (history.length === 0 || !steadyTests) return true;
  return steadyTests.some(
    (test) => evaluate(test, { profile: before }, moment) !== evaluate(test, { profile: after }, moment),
  );
}

/** Those whose result may have changed between `since` and `profile`. */
function concerned(
  draft: Draft,
  person: Person,
  since: Classified,
  profile: Profile,
  classifiers: Classifiers,
): Classifier[] {
  const found: Classifier[] = [];
  for (const { path } of differences(since.profile, profile, 2)) {
    for (const reader of classifiers.readersOf(path)) {
      if (path[0] !== "properties" || mayTurn(reader, since.profile, profile, draft.moment)) found.push(reader);
    }
  }
  for (const event of person.events.slice(since.events)) {
    for (const { classifier, filter } of classifiers.readersOfEvent(event)) {
      if (evaluate(filter, { event }, draft.moment)) found.push(classifier);
    }
  }
  const isNews = ({ session, stored }: SessionDraft) => session !== stored && !since.sessions.includes(session);
  if (classifiers.sessionReaders.length > 0 && draft.sessionsOf(person).some(isNews))
    found.push(...classifiers.sessionReaders);
  return found;
}

function withResult(profile: Profile, classifier: Classifier, subject: Subject, moment: Moment): Profile {
  const { id } = classifier;
  if (classifier.kind === "scoring") {
    const score = scoreOf(classifier, subject, moment);
    return profile.scores[id] === score ? profile : { ...profile, scores: extend(profile.scores, { [id]: score }) };
  }
  const isMember = evaluate(classifier.condition, subject, moment);
  if (isMember === profile.segments.includes(id)) return profile;
  const segments = isMember
    ? [...profile.segments, id].sort(compareText)
    : profile.segments.filter((other) => other !== id);
  return { ...profile, segments };
}

function withResults(start: Profile, due: Classifier[], history: History | undefined, moment: Moment): Profile {
  let profile = start;
  for (const classifier of due) profile = withResult(profile, classifier, { profile, history }, moment);
  return profile;
}

const blanks = new WeakMap<Classifiers, Classified>();

/** The results of a profile that holds nothing. Time moves none of them, so every newcomer can start from these. */
function blankOf(classifiers: Classifiers, moment: Moment): Classified {
  const blank = blanks.get(classifiers) ?? {
    profile: withResults(blankProfile(""), classifiers.all, undefined, moment),
    events: 0,
    sessions: [],
  };
  blanks.set(classifiers, blank);
  return blank;
}

/** The profile with the results that still stand, and the classifiers that must be evaluated on top of them. */
function startOf(draft: Draft, person: Person, classifiers: Classifiers, also: Classifier[]) {
  const { classified, profile } = person;
  const from = (since: Classified, start: Profile, more: Classifier[]) => ({
    start,
    due: classifiers.withDependents([...concerned(draft, person, since, start, classifiers), ...more]),
  });
  // Otherwise a rule or a caller wrote segments or scores by hand, which does not last.
  if (classified?.profile.segments === profile.segments && classified.profile.scores === profile.scores)
    return from(classified, profile, also);
  if (person.historyIds.length > 0) return { start: { ...profile, segments: [], scores: {} }, due: classifiers.all };
  const blank = blankOf(classifiers, draft.moment);
  const { segments, scores } = blank.profile;
  return from(blank, { ...profile, segments, scores }, classifiers.idReaders);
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
  const { classified, profile: current, events } = person;
  const isUnchanged = classified?.profile === current && classified.events === events.length;
  if (isUnchanged && also.length + classifiers.sessionReaders.length === 0) return [];
  const { start, due } = startOf(draft, person, classifiers, also);
  const history = yield* historyFor(draft, person, historyOf(due));

  const before = person.results;
  person.takeResults(
    withResults(start, due, history, draft.moment),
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

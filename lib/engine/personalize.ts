import type { ConditionTypes } from "@/lib/conditions/condition-type";
import { evaluate, type Subject } from "@/lib/conditions/evaluate";
import { valueAt } from "@/lib/conditions/path";
import { historyNodesOf } from "@/lib/conditions/reads";
import { attemptCondition } from "@/lib/conditions/resolve";
import { type Node, nodesOf } from "@/lib/conditions/tree";
import { asNumber } from "@/lib/conditions/values";
import type { Content, Personalization, PersonalizationResult } from "@/lib/model/context";
import { InputError } from "@/lib/model/errors";
import { formatInstant } from "@/lib/model/instant";
import { isObject, listOf, own, type Properties } from "@/lib/model/json";
import { historyFor } from "./history";
import type { Step } from "./questions";
import type { Visit } from "./visit";
import { changeAt } from "./write";

/** Limits on the conditions of one request's filters and personalizations, all together. */
export const MAX_FILTER_PARTS = 2000;
export const MAX_FILTER_LOOKUPS = 20;

const DRAWS = ["systemProperties", "personalizationStrategyStatus"];
const MAX_DRAWS = 200;

/** A content whose conditions are resolved. */
export interface Candidate {
  content: Content;
  conditions: Node[];
}

const holdsScript = (value: unknown): boolean =>
  typeof value === "string"
    ? /^(script|parameter)::/.test(value)
    : typeof value === "object" && Object.values(value ?? {}).some(holdsScript);

/** Resolves the contents that a visitor sent. One that holds a script or a faulty condition is left out. */
export function candidatesOf(contents: Content[], types: ConditionTypes): Candidate[] {
  return contents.flatMap((content) => {
    if (holdsScript(content.filters.map(({ condition }) => condition))) return [];
    const attempts = content.filters.map(({ condition }) => attemptCondition(condition, "personalization", types));
    return attempts.some(({ problems }) => problems.length > 0)
      ? []
      : [{ content, conditions: attempts.map(({ node }) => node) }];
  });
}

export function checkFilterSize(candidates: Candidate[]): void {
  const conditions = candidates.flatMap((candidate) => candidate.conditions);
  if (conditions.flatMap(nodesOf).length > MAX_FILTER_PARTS) {
    throw InputError.at(["filters"], `The filters and personalizations have more than ${MAX_FILTER_PARTS} parts`);
  }
  if (conditions.flatMap(historyNodesOf).length > MAX_FILTER_LOOKUPS) {
    throw InputError.at(["filters"], `At most ${MAX_FILTER_LOOKUPS} conditions on past events fit in one request`);
  }
}

/** Chooses content for a visitor. `seen` is the profile and the session as the caller is allowed to see them. */
export class Personalizer {
  constructor(
    private readonly visit: Visit,
    private readonly seen: Subject,
  ) {}

  /** For each of the content's filters, whether it holds. */
  *test({ conditions }: Candidate): Step<boolean[]> {
    const { draft, person } = this.visit;
    const history = yield* historyFor(draft, person, conditions.flatMap(historyNodesOf));
    return conditions.map((condition) => evaluate(condition, { ...this.seen, history }, draft.moment));
  }

  *choose(
    { id, strategy, strategyOptions, contents }: Personalization,
    candidates: Candidate[],
  ): Step<PersonalizationResult> {
    const { fallback, controlGroup, threshold } = strategyOptions;
    const inControlGroup = controlGroup ? this.draw(id, controlGroup) : undefined;
    const additionalResultInfos = inControlGroup === undefined ? {} : { inControlGroup };
    if (inControlGroup) return { contentIds: contents.map((content) => content.id), additionalResultInfos };

    const chosen: { id: string; score: number }[] = [];
    for (const candidate of candidates) {
      const outcomes = yield* this.test(candidate);
      const score = strategy === "score-sorted" ? this.score(candidate.content, outcomes) : 0;
      const passes = strategy === "score-sorted" ? score >= (threshold ?? 1) : outcomes.every(Boolean);
      if (passes) chosen.push({ id: candidate.content.id, score });
    }
    const contentIds = chosen.sort((a, b) => b.score - a.score).map((content) => content.id);
    if (fallback && !contentIds.includes(fallback)) contentIds.push(fallback);
    return { contentIds: strategy === "random" ? this.shuffled(contentIds) : contentIds, additionalResultInfos };
  }

  private score({ filters, properties }: Content, outcomes: boolean[]): number {
    const namesIn = (field: string) =>
      String(properties[field] ?? "")
        .split(" ")
        .filter(Boolean);
    const interests = valueAt(this.seen.profile, ["properties", "interests"]);
    // Interests are a map, or a list of {key, value}.
    const interestIn = (name: string) =>
      own(interests, name) ??
      own(
        listOf(interests).find((entry) => own(entry, "key") === name),
        "value",
      );
    const points = [
      ...filters.map((filter, index) => (outcomes[index] ? (asNumber(filter.properties.score) ?? 1) : 0)),
      ...namesIn("scoringPlans").map((plan) => asNumber(valueAt(this.seen.profile, ["scores", plan])) ?? 1),
      ...namesIn("interests").map((name) => asNumber(interestIn(name)) ?? 0),
    ];
    return points.reduce((sum, each) => sum + each, 0);
  }

  private shuffled(ids: string[]): string[] {
    const { random } = this.visit.draft.instruments;
    return ids
      .map((id) => ({ id, place: random() }))
      .sort((a, b) => a.place - b.place)
      .map(({ id }) => id);
  }

  /** A visitor is drawn once for each personalization, and the draw is kept. */
  private draw(
    personalizationId: string,
    { percentage, storeInSession }: { percentage: number; storeInSession: boolean },
  ): boolean {
    const { draft, person, session: entry, time } = this.visit;
    const draws = listOf(valueAt(storeInSession ? entry?.session : person.profile, DRAWS)).filter(isObject);
    const earlier = draws.find((draw) => draw.personalizationId === personalizationId);
    if (earlier) return earlier.inControlGroup === true;

    const inControlGroup = draft.instruments.random() * 100 < percentage;
    const kept: Properties[] = [...draws, { personalizationId, inControlGroup, timeStamp: formatInstant(time) }].slice(
      -MAX_DRAWS,
    );
    if (!storeInSession)
      person.update(
        changeAt(person.profile, DRAWS, () => kept),
        draft.moment.now,
      );
    else if (entry) entry.session = changeAt(entry.session, DRAWS, () => kept);
    return inControlGroup;
  }
}

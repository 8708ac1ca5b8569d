import type { Condition } from "@/lib/model/condition";
import { listOf, type Properties } from "@/lib/model/json";
import { findConditionType, humanize } from "../vocabulary";
import { eventTypeSlot } from "./event";
import { aggregateParts, pastEventParts, pastSessionParts, sequenceParts } from "./history";
import { type Context, type Part, textOf, words } from "./parts";
import { anniversaryParts, consentParts } from "./profile";
import { itemAt, nestedParts, propertyParts } from "./property";
import { templateParts, type Wording } from "./template";

type Phrasing = (given: Properties, context: Context, id: string) => Part[];

/** A type's own definition, read with another sentence or other words for its choices. */
const reworded =
  (sentence: (given: Properties) => string, wording?: Wording): Phrasing =>
  (given, context, id) => {
    const type = findConditionType(context.vocabulary, id);
    if (!type) return [];
    const text = sentence(given);
    const parameters = Object.entries(type.parameters).filter(([name]) => text.includes(`{${name}}`));
    return templateParts(
      { ...type, sentence: text, parameters: Object.fromEntries(parameters) },
      given,
      context,
      wording,
    );
  };

function membership(preposition: string, noun: string, parameter: string): Phrasing {
  const matchType = { in: `Is ${preposition}`, notIn: `Is not ${preposition}`, all: `Is ${preposition} all of` };
  return reworded(
    (given) => {
      if (listOf(given[parameter]).length < 2) return `{matchType} the ${noun} {${parameter}}`;
      return `{matchType} ${given.matchType === "all" ? "" : "any of "}the ${noun}s {${parameter}}`;
    },
    { matchType },
  );
}

const ownProperty: Phrasing = (given, context) => propertyParts(given, context, itemAt(context));

/** The types whose parameters hang together too closely to be read one by one. All others need no entry here. */
const PHRASINGS = new Map<string, Phrasing>(
  Object.entries({
    profilePropertyCondition: (given, context) => propertyParts(given, context, "profile"),
    sessionPropertyCondition: (given, context) => propertyParts(given, context, "session"),
    eventPropertyCondition: (given, context) => propertyParts(given, context, "event"),
    profileAliasesPropertyCondition: ownProperty,
    topicPropertyCondition: ownProperty,
    nestedCondition: nestedParts,
    pastEventCondition: pastEventParts,
    pastSessionCondition: pastSessionParts,
    eventAggregateCondition: aggregateParts,
    eventSequenceCondition: sequenceParts,
    anniversaryCondition: anniversaryParts,
    consentCondition: consentParts,
    eventTypeCondition: (given, context) => [
      words("The event is"),
      eventTypeSlot(context, textOf(given.eventTypeId), (eventTypeId) => ({ eventTypeId })),
    ],
    profileSegmentCondition: membership("in", "segment", "segments"),
    profileUserListCondition: membership("on", "list", "lists"),
    scoringCondition: reworded(
      (given) =>
        `{scoringPlanId} score {comparisonOperator}${/^(exists|missing)$/.test(textOf(given.comparisonOperator)) ? "" : " {scoreValue}"}`,
    ),
    goalMatchCondition: reworded(() => "{comparisonOperator} the goal {goalId}", {
      comparisonOperator: { exists: "Reached", missing: "Did not reach" },
    }),
    idsCondition: reworded(() => "Id {match} {ids}", { match: { true: "is any of", false: "is none of" } }),
    randomBucketCondition: reworded(
      () => "Is in the random share from {fromPercent}% to {toPercent}%[ of the draw {salt}]",
    ),
  } satisfies Record<string, Phrasing>),
);

/** The words and slots of one row. */
export function phraseOf({ type: id, parameterValues }: Condition, context: Context): Part[] {
  const phrasing = PHRASINGS.get(id);
  if (phrasing) return phrasing(parameterValues, context, id);
  const type = findConditionType(context.vocabulary, id);
  return type
    ? templateParts(type, parameterValues, context)
    : [words(`${humanize(id) || "A condition"} (not available)`)];
}

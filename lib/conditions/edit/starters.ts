import type { Condition } from "@/lib/model/condition";
import type { DefinitionKind } from "@/lib/model/definitions";
import type { ConditionTypeInfo } from "../condition-type";
import { countHint } from "../describe/event";
import { blankStep, startingMeasure } from "../describe/history";
import { startingComparison } from "../describe/operand";
import type { Context, Patch } from "../describe/parts";
import { anniversaryName, consentName } from "../describe/profile";
import { fillHint, itemAt, pathFromTyped, propertiesAt } from "../describe/property";
import { fitsPlace } from "../resolve";
import { type EventTypeInfo, type Item, type PropertyInfo, uncapitalize } from "../vocabulary";
import { all, condition, did, eventType } from "../wire";
import { patched } from "./outline";
import { typesOf } from "./review";

/** Something to start a row from. */
export interface Starter {
  heading: string;
  name: string;
  hint?: string;
  condition: Condition;
  /** Offered only to someone who searches, so that the list stays short. */
  rare?: boolean;
}

const HEADINGS = {
  event: "The event",
  session: "The session",
  profile: "Who they are",
  history: "What they did",
  membership: "Segments and scores",
  consent: "Consent",
  other: "More",
};

const row = (type: string, patch: Patch) => patched(condition(type), patch);

function propertyRow(item: Item, path: string, type?: PropertyInfo["type"]): Condition {
  if (type === "entries") return row("nestedCondition", { path, subCondition: all() });
  return row(`${item}PropertyCondition`, { propertyName: path, ...startingComparison(type) });
}

function propertyStarters(context: Context, item: Item): Starter[] {
  const heading = HEADINGS[item];
  return propertiesAt(context, item).flatMap((property) => {
    const { name, path, type, fill } = property;
    const starter = {
      heading,
      name,
      hint: fillHint(property),
      condition: propertyRow(item, path, type),
      rare: fill === 0,
    };
    if (item !== "profile" || type !== "date") return [starter];
    const anniversary = anniversaryName(name);
    const comingUp = row("anniversaryCondition", { propertyName: path, toDays: 7 });
    const rare = anniversary !== "Birthday" || fill === 0;
    return [starter, { heading, name: `${anniversary} is coming up`, condition: comingUp, rare }];
  });
}

function measureRow(measure: string, id?: string, propertyName?: string): Condition {
  const eventCondition = id ? eventType(id) : blankStep().eventCondition;
  return row("eventAggregateCondition", {
    eventCondition,
    ...startingMeasure(measure),
    ...(propertyName && { propertyName }),
  });
}

function totalStarters({ id, name, properties }: EventTypeInfo): Starter[] {
  return properties
    .filter(({ type, builtIn }) => type === "number" && !builtIn)
    .map((property) => ({
      heading: HEADINGS.history,
      name: `Total ${uncapitalize(property.name)} of ${name}`,
      condition: measureRow("sum", id, property.path),
      rare: true,
    }));
}

function historyStarters({ vocabulary: { eventTypes } }: Context): Starter[] {
  const heading = HEADINGS.history;
  return [
    ...eventTypes.map((type) => ({
      heading,
      name: type.name,
      hint: countHint(type),
      condition: did(type.id),
      rare: type.count === 0,
    })),
    { heading, name: "Did or did not do something", condition: row("pastEventCondition", blankStep()) },
    {
      heading,
      name: "Did one thing, then another",
      hint: "sequence",
      condition: row("eventSequenceCondition", { steps: [blankStep(), blankStep()] }),
    },
    { heading, name: "Total or average", hint: "amount spent", condition: measureRow("sum") },
    { heading, name: "First or last time", condition: measureRow("last") },
    {
      heading,
      name: "Had a session",
      hint: "visits",
      condition: row("pastSessionCondition", { sessionCondition: all() }),
    },
    ...eventTypes.flatMap(totalStarters),
  ];
}

function membershipStarters({ vocabulary }: Context, except?: string): Starter[] {
  const each = (kind: DefinitionKind, hint: string, rowFor: (id: string) => Condition) =>
    (vocabulary.definitions[kind] ?? [])
      .filter(({ id }) => kind !== "segment" || id !== except)
      .map(({ id, name }) => ({ heading: HEADINGS.membership, name, hint, condition: rowFor(id) }));
  return [
    ...each("segment", "segment", (id) => row("profileSegmentCondition", { segments: [id], matchType: "in" })),
    ...each("userList", "list", (id) => row("profileUserListCondition", { lists: [id], matchType: "in" })),
    ...each("scoring", "score", (id) => row("scoringCondition", { scoringPlanId: id })),
    ...each("goal", "goal", (id) => row("goalMatchCondition", { goalId: id })),
    ...vocabulary.consents.map((consent) => ({
      heading: HEADINGS.consent,
      name: consentName(consent, vocabulary),
      condition: row("consentCondition", { ...consent, status: "GRANTED" }),
    })),
  ];
}

/** Types that the starters above stand for, or that the builder draws as groups. */
const COVERED =
  /^(boolean|not|eventType|pastEvent|pastSession|eventAggregate|eventSequence|profileSegment|profileUserList|scoring|goalMatch|(profile|session|event|topic|profileAliases)Property)Condition$/;
const RARE = /^(matchAll|nested|anniversary|consent|geoLocationByPointSession)Condition$/;

function typeStarter({ id, name, appliesTo }: ConditionTypeInfo, context: Context): Starter {
  const heading = appliesTo === "event" || appliesTo === "session" ? HEADINGS[appliesTo] : HEADINGS.other;
  const given = id === "randomBucketCondition" ? { fromPercent: 0, toPercent: 10 } : {};
  const isBesideItsEvent = appliesTo === "event" && context.eventType !== undefined;
  return { heading, name, condition: row(id, given), rare: RARE.test(id) || isBesideItsEvent };
}

function itemsAt(context: Context): Item[] {
  if (context.place === "rule") return ["event", "session", "profile"];
  return context.place === "personalization" ? ["session", "profile"] : [itemAt(context)];
}

/** All that can be added in a place, in the order of its headings. A segment is not offered to itself. */
export function startersAt(context: Context, segmentId?: string): Starter[] {
  const items = itemsAt(context);
  const properties = items.flatMap((item) => propertyStarters(context, item));
  if (context.within) return properties;

  const events = items.includes("event") && context.eventType === undefined ? context.vocabulary.eventTypes : [];
  const types = [...typesOf(context.vocabulary).values()].filter(
    (type) =>
      !COVERED.test(type.id) &&
      fitsPlace(type, context.place) &&
      (type.appliesTo === "any" || items.includes(type.appliesTo)),
  );
  const starters = [
    ...events.map((type) => ({
      heading: HEADINGS.event,
      name: type.name,
      hint: countHint(type),
      condition: eventType(type.id),
    })),
    ...properties,
    ...(items.includes("profile") ? [...historyStarters(context), ...membershipStarters(context, segmentId)] : []),
    ...types.map((type) => typeStarter(type, context)),
  ];
  return Object.values(HEADINGS).flatMap((heading) => starters.filter((starter) => starter.heading === heading));
}

/** For a property that no data has shown yet. */
export function typedStarters(context: Context, typed: string): Starter[] {
  return itemsAt(context).map((item) => ({
    heading: "Not seen yet",
    name: `A ${item} property called “${typed}”`.replace("A event", "An event"),
    condition: propertyRow(item, pathFromTyped(typed, context.within)),
  }));
}

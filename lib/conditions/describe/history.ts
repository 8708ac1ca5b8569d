import { isObject, listOf, type Properties } from "@/lib/model/json";
import { conjunctsOf } from "../edit/outline";
import { findProperty, type PropertyInfo, uncapitalize } from "../vocabulary";
import { all, condition } from "../wire";
import { comparisonParts } from "./comparison";
import { unitOptions } from "./dates";
import { eventPhrase } from "./event";
import { readWritten, startingComparison, write } from "./operand";
import {
  BLANK,
  type Context,
  choice,
  lifted,
  numberSlot,
  optionsOf,
  type Part,
  type Patch,
  textOf,
  words,
} from "./parts";
import { propertySlot } from "./property";
import { windowParts } from "./window";

const isSet = (value: unknown) => value != null && value !== "";

const FREQUENCIES = optionsOf({ once: "at least once", least: "at least", exactly: "exactly", between: "between" });

/** "at least 3 times". There is no "at most", which would hide that people with none are left out. */
function frequencyParts(given: Properties, [leastName, mostName]: [string, string], floor: number): Part[] {
  const [written, most] = [given[leastName], given[mostName]];
  const least = !isSet(written) || Number(written) < floor ? 1 : written;
  const bounds = (from: unknown, to?: unknown): Patch => ({ [leastName]: from, [mostName]: to });
  const open = isSet(written) && Number(written) >= floor ? "least" : "once";
  const closed = least === most ? "exactly" : "between";
  const mode = isSet(most) ? closed : open;

  const from = Number(least) || 1;
  const starts: Record<string, Patch> = {
    least: bounds(Math.max(from, 2)),
    exactly: bounds(from, from),
    between: bounds(from, from + 1),
  };
  const slot = choice("How often", mode, FREQUENCIES, (next) => starts[next] ?? bounds(undefined));
  if (mode === "once") return [{ ...slot, quiet: true }];
  const times = numberSlot("Times", least, (value) => bounds(value, mode === "exactly" ? value : most));
  if (mode !== "between") return [slot, times, words(Number(least) === 1 ? "time" : "times")];
  // Equal bounds are told apart by writing one as text, or the row would turn into "exactly" under the typing hand.
  const range = (low: unknown, high: unknown) => bounds(low, low === high ? String(high) : high);
  return [
    slot,
    numberSlot("Times", least, (value) => range(value, most)),
    words("and"),
    numberSlot("Most times", most, (value) => range(least, value)),
    words("times"),
  ];
}

export function pastEventParts(given: Properties, context: Context): Part[] {
  const event = eventPhrase(given.eventCondition, context, (eventCondition) => ({ eventCondition }));
  const didNot = textOf(given.operator).toLowerCase() === "eventsnotoccurred";
  const verbs = optionsOf({ eventsOccurred: "Did", eventsNotOccurred: "Did not do" });
  return [
    choice("Did or did not", didNot ? "eventsNotOccurred" : "eventsOccurred", verbs, (operator) => ({ operator })),
    ...event.name,
    ...(didNot ? [] : frequencyParts(given, ["minimumEventCount", "maximumEventCount"], 1)),
    ...windowParts(given, context.vocabulary.timeZone),
    event.filter,
  ];
}

export function pastSessionParts(given: Properties, context: Context): Part[] {
  const conditions = conjunctsOf(given.sessionCondition).filter(({ type }) => type !== "matchAllCondition");
  const hadNone = textOf(given.minimumSessionCount) === "0" && textOf(given.maximumSessionCount) === "0";
  const verb = choice(
    "Had or had not",
    hadNone ? "none" : "some",
    optionsOf({ some: "Had a session", none: "Had no session" }),
    (next) => {
      const bound = next === "none" ? 0 : undefined;
      return { minimumSessionCount: bound, maximumSessionCount: bound };
    },
  );
  return [
    verb,
    ...(hadNone ? [] : frequencyParts(given, ["minimumSessionCount", "maximumSessionCount"], 0)),
    ...windowParts(given, context.vocabulary.timeZone),
    {
      kind: "filter",
      setting: { place: "sessionFilter" },
      conditions,
      set: (rows) => ({ sessionCondition: all(...rows) }),
    },
  ];
}

const MEASURES = optionsOf({
  sum: "Total",
  avg: "Average",
  min: "Lowest",
  max: "Highest",
  count: "Number of",
  countDistinct: "Number of different",
  first: "First",
  last: "Last",
});

const isTime = (measure: string) => measure === "first" || measure === "last";

function measureOf(given: Properties): string {
  const written = textOf(given.function);
  const name = MEASURES.find(({ value }) => value.toLowerCase() === written.toLowerCase())?.value ?? written;
  if (given.propertyName !== "timeStamp") return name;
  return { min: "first", max: "last" }[name] ?? name;
}

export function startingMeasure(measure: string): Patch {
  if (!isTime(measure))
    return { function: measure, propertyName: undefined, ...write("greaterThanOrEqualTo", "number") };
  return { function: measure === "first" ? "min" : "max", propertyName: "timeStamp", ...startingComparison("date") };
}

export function aggregateParts(given: Properties, context: Context): Part[] {
  const { vocabulary } = context;
  const event = eventPhrase(given.eventCondition, context, (eventCondition) => ({ eventCondition }));
  const measure = measureOf(given);
  const isOnDates = readWritten(given, isTime(measure) ? "date" : "number").domain === "date";
  const slot = choice("Measure", measure, MEASURES, (next) => {
    const start = startingMeasure(next);
    return isTime(next) === isTime(measure) && isTime(next) === isOnDates ? { function: start.function } : start;
  });

  const isExtreme = measure === "min" || measure === "max";
  const fits = ({ type, builtIn }: PropertyInfo) =>
    measure === "countDistinct" || type === "number" || (isExtreme && type === "date" && !builtIn);
  const setProperty = (propertyName: string, chosen: PropertyInfo | undefined) => {
    const needsDate = isExtreme && chosen?.type === "date";
    if (needsDate === isOnDates) return { propertyName };
    return { propertyName, ...(needsDate ? startingComparison("date") : write("greaterThanOrEqualTo", "number")) };
  };
  const property = propertySlot(
    { ...context, eventType: event.eventType },
    "event",
    given.propertyName,
    setProperty,
    fits,
  );
  const readsDates = isExtreme && findProperty(vocabulary, "event", property.value, event.eventType)?.type === "date";

  return [
    slot,
    ...(isTime(measure) || measure === "count"
      ? []
      : [{ ...property, text: uncapitalize(property.text) }, words("of")]),
    ...event.name,
    ...(measure === "count" ? [words("events")] : []),
    ...comparisonParts(given, {
      type: isTime(measure) || readsDates ? "date" : "number",
      timeZone: vocabulary.timeZone,
    }),
    ...windowParts(given, vocabulary.timeZone),
    event.filter,
  ];
}

const MINUTES = { d: 1440, h: 60, m: 1 };
const MAX_STEPS = 8;

/** "within 24 hours". The unit that was chosen is kept beside the minutes, or typing 48 would turn it into days. */
function delayParts({ withinMinutes, withinUnit }: Properties): Part[] {
  const modes = optionsOf({ ever: "at any later time", within: "within" });
  const slot = choice("How soon", isSet(withinMinutes) ? "within" : "ever", modes, (next) =>
    next === "within"
      ? { withinMinutes: MINUTES.d, withinUnit: "h" }
      : { withinMinutes: undefined, withinUnit: undefined },
  );
  if (!isSet(withinMinutes)) return [{ ...slot, quiet: true }];

  const minutes = Number(withinMinutes);
  const units = ["d", "h", "m"] as const;
  const fitting = units.find((unit) => minutes % MINUTES[unit] === 0 && (unit !== "d" || minutes > MINUTES.d));
  const unit = units.find((one) => one === withinUnit) ?? fitting ?? "m";
  const amount = Number.isNaN(minutes) ? withinMinutes : Number((minutes / MINUTES[unit]).toPrecision(12));
  const delay = (value: unknown, chosen: string): Patch => ({
    withinMinutes:
      typeof value === "number" ? value * MINUTES[units.find((one) => one === chosen) ?? unit] : (value ?? BLANK),
    withinUnit: chosen,
  });
  return [
    slot,
    numberSlot("Time allowed", amount, (value) => delay(value, unit)),
    choice("Unit of time", unit, unitOptions(amount, ["m", "h", "d"]), (chosen) => delay(amount, chosen)),
  ];
}

const isNegated = ({ negate }: Properties) => textOf(negate) === "true";

export const blankStep = () => ({ eventCondition: condition("eventTypeCondition") });

export function sequenceParts(given: Properties, context: Context): Part[] {
  const steps = listOf(given.steps).map((step) => (isObject(step) ? step : {}));
  const stepParts = (step: Properties, index: number): Part[] => {
    const own = (parts: Part[]) => lifted(parts, (patch) => ({ steps: steps.with(index, { ...step, ...patch }) }));
    const { name, filter } = eventPhrase(step.eventCondition, context, (eventCondition) => ({ eventCondition }));
    if (index === 0)
      return [words("Did"), ...own(name), ...windowParts(given, context.vocabulary.timeZone), ...own([filter])];

    const verbs = optionsOf({ false: "did", true: "did not do" });
    const verb = choice("Did or did not", String(isNegated(step)), verbs, (next) => ({
      negate: next === "true" || undefined,
    }));
    const canBeNegated = index === steps.length - 1 || isNegated(step);
    const removal: Part = {
      kind: "action",
      label: "Remove step",
      adds: false,
      patch: { steps: steps.toSpliced(index, 1) },
    };
    return [
      { kind: "break" },
      words("then"),
      ...own([canBeNegated ? verb : words("did"), ...name, ...delayParts(step)]),
      ...(steps.length > 2 ? [removal] : []),
      ...own([filter]),
    ];
  };
  // What they did not do can only come last, so a new step goes before it.
  const at = isNegated(steps.at(-1) ?? {}) ? steps.length - 1 : steps.length;
  const addition: Part = {
    kind: "action",
    label: "Step",
    adds: true,
    patch: { steps: steps.toSpliced(at, 0, blankStep()) },
  };
  return [...steps.flatMap(stepParts), ...(steps.length < MAX_STEPS ? [addition] : [])];
}

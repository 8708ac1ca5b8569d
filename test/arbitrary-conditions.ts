import fc from "fast-check";
import { OPERATORS } from "@/lib/conditions/operators";
import { condition, eventType, not } from "@/lib/conditions/wire";

// Random valid conditions and awkward data, drawn from small pools so that they often meet.

export const NOW = Date.parse("2024-03-10T07:30:00Z");

const pick = (values) => fc.constantFrom(...values);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const TEXTS = ["", " ", "a", "A", "ab", "abc", "Zoë", "zoe", "Zoe\u0308", "Straße", "ŁÓDŹ", "МОРЕ", "ΟΔΟΣ", "οδος", "İ"]
  .concat(["a%", "a_c", "a\\", "it’s", "a\nb", "😀", "\uFFFD", "true", "yes", "no", "null", "GRANTED", "revoked"])
  .concat(["0", "9", "34", "4.5", "-1", "+7", "1e3", "007", ".5", "1e999", "46.2,6.1", " 46.2 , 6.1 ", "91,0"]);
const NUMBERS = [0, 1, -1, 2, 3, 9, 34, 4.5, 0.1, 0.2, 0.3, 1000, 1e21, 1e-7, 5e9, 1e300, 5e-324, NOW];
const DATES = [
  "2024-03-10",
  "2024-03-09T23:30:00",
  "2024-03-10T02:30:00",
  "2023-11-05 01:30",
  "2024-02-29",
  "2000-02-29",
]
  .concat([
    "2024-03-10T07:30:00Z",
    "2024-03-10T09:30:00+02:00",
    "2024-03-10T07:29:59.9999999Z",
    "2024-03-09T07:30-0530",
  ])
  .concat(["1990-03-12", "1959-03-09T23:00:00.000Z", "2024-03-31T00:00:00Z", String(NOW), "9999-12-31T23:59:59Z"]);
const NOT_DATES = [
  "2023-02-29",
  "2024-04-31",
  "2024-13-01",
  "0000-01-01",
  "2024-03-10T25:00:00Z",
  "2024-03-10Z",
  "now",
];
const DATE_MATH = ["now", "now/d", "now-1d", "now-1d/d", "now+3w/w", "now-1M/M", "now-30y/y", "now-90m/h", "now+d"];
const PATTERNS = [
  "a.*",
  ".*",
  "[A-Z]+",
  "[^a-z]*",
  "\\d+(\\.\\d)?",
  "\\D+",
  "zoë|łódź",
  "\\w{2,3}",
  "a\\\\",
  "a.b",
  "\\S\\s\\S",
].concat(["[\\W\\d]+", "^a$|^ab$", "stra(ß)+e", "😀?", "(a|)(b|c)*?", "\\+\\d"]);

const scalar = fc.oneof(pick(TEXTS), pick(NUMBERS), pick(DATES), pick(NOT_DATES), pick([null, true, false]));
const point = pick([{ lat: 46.2, lon: 6.1 }, { lat: "46.3", lon: "6.2" }, { lat: 5e-324, lon: 0 }, { lat: 1 }]);
const entry = fc.dictionary(pick(["a", "b", "0"]), fc.oneof(scalar, fc.array(scalar, { maxLength: 2 })), {
  noNullPrototype: true,
});
const value = fc.oneof(
  { arbitrary: scalar, weight: 4 },
  fc.array(fc.oneof(scalar, entry, fc.array(scalar, { maxLength: 1 })), { maxLength: 3 }),
  fc.array(entry, { maxLength: 3 }),
  entry,
  point,
);
const properties = fc.dictionary(pick(["a", "b", "c.d", "é", "pageViewCount"]), value, {
  minKeys: 1,
  noNullPrototype: true,
});

const SHARED_PATHS = [
  "properties.a",
  "properties.a",
  "properties.b",
  "properties.é",
  "properties(c.d)",
  'properties["c.d"]',
]
  .concat([
    "properties.a.a",
    "properties.a.b",
    "properties.b.0",
    "properties.a[0]",
    "properties.a[1].b",
    "properties.a.a.b",
  ])
  .concat(["itemId", "itemType", "scope", "properties", "unknown", "properties.toString"]);
const PATHS = {
  profile: [...SHARED_PATHS, "segments", "scores.fit", "scores", "consents.news.status", "consents", "mergedWith"],
  event: [...SHARED_PATHS, "timeStamp", "eventType", "target.itemId", "sessionId", "profileId"],
  session: [...SHARED_PATHS, "timeStamp", "lastEventDate", "size", "duration"],
};

const TEXT_OPERATORS = ["contains", "notContains", "startsWith", "endsWith", "inContains"];
const date = pick([...DATES, ...DATE_MATH]);

function operandFor(operator) {
  const { arity } = OPERATORS[operator];
  if (arity === "none") return fc.constant({});
  if (arity === "place") return fc.record({ center: pick(["46.2,6.1", "0,0"]), distance: pick([1, "20km", 1e7]) });
  if (operator === "matchesRegex") return fc.record({ propertyValue: pick(PATTERNS) });
  const domains = [
    ["", /Day/.test(operator) ? date : fc.oneof(pick(TEXTS), date)],
    ...(/Day/.test(operator) ? [] : [["Double", pick(NUMBERS)]]),
    ...(TEXT_OPERATORS.includes(operator) ? [] : [["DateExpr", date]]),
  ];
  const sizes = arity === "two" ? { minLength: 2, maxLength: 2 } : { maxLength: 3 };
  return pick(domains).chain(([suffix, values]) =>
    fc.record(
      arity === "one"
        ? { [`propertyValue${suffix}`]: values }
        : { [`propertyValues${suffix}`]: fc.array(values, sizes) },
    ),
  );
}

const comparison = pick(Object.keys(OPERATORS)).chain((comparisonOperator) =>
  operandFor(comparisonOperator).map((operand) => ({ comparisonOperator, ...operand })),
);

/** Undefined parameters are left out, as they are in JSON. */
const ofType = (type, ...parts) =>
  fc
    .tuple(...parts.map((part) => (part instanceof fc.Arbitrary ? part : fc.record(part))))
    .map((values) => condition(type, JSON.parse(JSON.stringify(Object.assign({}, ...values)))));

const propertyLeaf = (item) => ofType(`${item}PropertyCondition`, { propertyName: pick(PATHS[item]) }, comparison);

const treeOf = (leaf, maxDepth) =>
  fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth, withCrossShrink: true },
      { arbitrary: leaf, weight: 3 },
      tie("tree").map(not),
      ofType("booleanCondition", {
        operator: pick(["and", "or"]),
        subConditions: fc.array(tie("tree"), { maxLength: 3 }),
      }),
    ),
  })).tree;

const EVENT_TYPES = ["view", "Purchase", "café"];
const eventTypeLeaf = pick(["VIEW", "purchase", "cafe"]).map(eventType);
export const eventConditions = treeOf(fc.oneof(eventTypeLeaf, propertyLeaf("event")), 2);
export const sessionConditions = treeOf(propertyLeaf("session"), 2);

const eventCondition = fc.oneof(eventTypeLeaf, eventConditions);
const window = fc.oneof(
  fc.constant({}),
  fc.record({ numberOfDays: pick([0, 1, 2, 30]) }),
  fc.record({ fromDate: maybe(date), toDate: maybe(date) }),
);
const count = maybe(pick([0, 1, 2, 3]));
const step = fc.record({ eventCondition, withinMinutes: maybe(pick([0, 1, 60, 1440])) });
const steps = fc
  .tuple(fc.array(step, { minLength: 2, maxLength: 3 }), fc.boolean())
  .map(([list, negate]) => list.with(-1, { ...list.at(-1), negate }));

const aggregated = {
  eventCondition,
  propertyName: pick(["properties.a", "properties.a.b", "properties.b", "timeStamp"]),
};

const historyLeaf = fc.oneof(
  ofType("pastEventCondition", window, {
    eventCondition,
    operator: maybe(pick(["eventsOccurred", "eventsNotOccurred"])),
    minimumEventCount: count,
    maximumEventCount: count,
  }),
  ofType("eventAggregateCondition", window, comparison, { ...aggregated, function: pick(["min", "max"]) }),
  ofType("eventAggregateCondition", window, {
    ...aggregated,
    function: pick(["count", "countDistinct", "sum", "avg"]),
    comparisonOperator: pick(["equals", "notEquals", "greaterThan", "lessThanOrEqualTo", "exists", "missing"]),
    propertyValueDouble: pick(NUMBERS),
  }),
  ofType("eventSequenceCondition", window, { steps }),
  ofType("pastSessionCondition", window, {
    sessionCondition: sessionConditions,
    minimumSessionCount: count,
    maximumSessionCount: count,
  }),
);

const otherLeaf = fc.oneof(
  ofType("nestedCondition", {
    path: pick(["properties.a", "properties.a.a"]),
    subCondition: treeOf(propertyLeaf("profile"), 1),
  }),
  ofType("idsCondition", { ids: fc.subarray(["p0", "P1", "p2"]), match: fc.boolean() }),
  ofType("hasSeenNPagesCondition", { value: pick([0, 1, 9]), scope: maybe(pick(["a", "b"])) }),
  ofType("anniversaryCondition", {
    propertyName: pick(PATHS.profile),
    fromDays: pick([-11, -1, 0]),
    toDays: pick([0, 2]),
  }),
  ofType("consentCondition", { typeIdentifier: pick(["news"]), status: pick(["GRANTED", "DENIED", "REVOKED"]) }),
  ofType("randomBucketCondition", { salt: pick(["x", "é"]), fromPercent: pick([0, 30]), toPercent: pick([30, 75.5]) }),
  fc.constant(condition("matchAllCondition")),
);

/** Any condition that a segment may have. */
export const profileConditions = treeOf(
  fc.oneof({ arbitrary: propertyLeaf("profile"), weight: 3 }, { arbitrary: historyLeaf, weight: 2 }, otherLeaf),
  3,
);

const consent = fc.record({
  typeIdentifier: fc.constant("news"),
  status: pick(["GRANTED", "DENIED"]),
  revokeDate: pick([null, "2024-03-10T07:30:00Z", "2024-03-10T08:10:00Z", "2024-03-11", NOW - 1]),
});
const timeStamp = pick([0, 1, 60, 61, 1440, 1441, 2880, 50_000, -60]).map((minutes) =>
  new Date(NOW - minutes * 60_000).toISOString(),
);

export const profileContent = fc.record({
  properties,
  consents: fc.dictionary(fc.constant("news"), consent, { noNullPrototype: true }),
});
export const eventContent = fc.record({
  eventType: pick(EVENT_TYPES),
  scope: pick([undefined, "shop"]),
  target: fc.record({ itemId: pick(TEXTS) }),
  properties,
});

/** Profiles with their sessions and events. */
export function samplePeople(size, seed) {
  const person = fc.record({
    content: profileContent,
    segments: fc.subarray(["A", "ab", "zoe"]),
    scores: fc.dictionary(fc.constant("fit"), pick([0, 9, 34]), { noNullPrototype: true }),
    events: fc.array(fc.record({ content: eventContent, timeStamp }), { maxLength: 6 }),
    sessions: fc.array(fc.record({ properties, timeStamp, size: pick([0, 9]), duration: pick([0, 5e9]) }), {
      maxLength: 2,
    }),
  });
  return fc.sample(person, { numRuns: size, seed }).map(({ content, segments, scores, events, sessions }, index) => {
    const profileId = `p${index}`;
    const own = (itemType, position) => ({ itemId: `${profileId}-${position}`, itemType, profileId });
    return {
      profile: { itemId: profileId, itemType: "profile", systemProperties: {}, segments, scores, ...content },
      events: events.map(({ content, timeStamp }, at) => ({ ...own("event", at), ...content, timeStamp })),
      sessions: sessions.map((session, at) => ({ ...own("session", at), systemProperties: {}, ...session })),
    };
  });
}

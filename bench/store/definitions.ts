import { all, any, condition, did, eventProperty, eventType, not, profileProperty } from "@/lib/conditions/wire";
import { action } from "@/lib/engine/rules/built-in";
import type { Action, Condition } from "@/lib/model/condition";
import { CATEGORIES, COUNTRIES, FORMS, PLANS, pathOf, SCOPE } from "../site";

const define = (itemType: string, id: string, body: object = {}) => ({
  itemType,
  itemId: id,
  metadata: { id, name: id, scope: SCOPE, enabled: true },
  ...body,
});

const times = <Item>(count: number, make: (index: number) => Item) => Array.from({ length: count }, (_, n) => make(n));

export const has = (name: string, ...test: [Parameters<typeof profileProperty>[1], unknown?]) =>
  profileProperty(`properties.${name}`, ...test);
const viewed = (page: number) => condition("pageViewEventCondition", { pagePath: pathOf(page) });
const clicked = (button: number) =>
  all(eventType("click"), eventProperty("target.itemId", "equals", `button-${button}`));
const inCategory = (type: string, category: string) =>
  all(eventType(type), eventProperty("target.properties.category", "equals", category));

const count = (propertyName: string, propertyTarget?: string) =>
  action("incrementPropertyAction", { propertyName, propertyTarget });
const set = (name: string, setPropertyValue: string, setPropertyStrategy = "alwaysSet") =>
  action("setPropertyAction", { setPropertyName: `properties.${name}`, setPropertyValue, setPropertyStrategy });

export const spent = (fn: string, propertyValueDouble: number) =>
  condition("eventAggregateCondition", {
    eventCondition: eventType("purchase"),
    numberOfDays: 365,
    function: fn,
    propertyName: "properties.total",
    comparisonOperator: "greaterThanOrEqualTo",
    propertyValueDouble,
  });

const sequence = (first: Condition, then: object) =>
  condition("eventSequenceCondition", {
    numberOfDays: 30,
    steps: [{ eventCondition: first }, { eventCondition: eventType("purchase"), withinMinutes: 1440, ...then }],
  });
export const ABANDONED_CART = sequence(eventType("addToCart"), { negate: true });

type RuleParts = [when: Condition, ...then: Action[]];

const RULES: RuleParts[] = [
  ...times(40, (n): RuleParts => [viewed(n), set("interests", CATEGORIES[n % 10] ?? "", "addValue")]),
  ...times(20, (n): RuleParts => [clicked(n), count(`clicks${n % 4}`)]),
  ...times(
    FORMS,
    (n): RuleParts => [
      condition("formEventCondition", { formId: `form-${n}` }),
      set("shoeSize", "eventProperty::flattenedProperties.fields.size"),
    ],
  ),
  ...CATEGORIES.map((name): RuleParts => [inCategory("addToCart", name), set("lastCart", name)]),
  ...CATEGORIES.map((name): RuleParts => [inCategory("purchase", name), count("orders"), count("totalSpent", "total")]),
  ...COUNTRIES.map(
    (country): RuleParts => [
      all(
        eventType("view"),
        has("country", "equals", country),
        has("nbOfVisits", "greaterThan", 8),
        has("tier", "missing"),
      ),
      set("tier", `regular-${country}`),
    ],
  ),
];

const ON_PROPERTIES = [
  ...COUNTRIES.map((country) => all(has("country", "equals", country), has("age", "between", [25, 45]))),
  ...CATEGORIES.map((name) => all(has("interests", "equals", name), has("email", "exists"))),
  ...PLANS.map((plan) => all(has("plan", "equals", plan), not(has("newsletter", "equals", "false")))),
  ...[3, 6, 9].map((visits) => has("nbOfVisits", "greaterThanOrEqualTo", visits)),
  ...[100, 300, 600, 900].map((amount) => has("totalSpent", "greaterThan", amount)),
  has("lastVisit", "greaterThan", { propertyValueDateExpr: "now-7d" }),
  all(has("orders", "exists"), has("lastVisit", "lessThan", { propertyValueDateExpr: "now-60d" })),
  has("email", "endsWith", "@work.example"),
  any(has("zipCode", "startsWith", "10"), has("city", "equals", "City 7")),
];

const ON_PAST_EVENTS = [
  did("purchase", { numberOfDays: 30 }),
  did("purchase", { minimumEventCount: 2 }),
  did("form", { numberOfDays: 60 }),
  did("view", { numberOfDays: 7, minimumEventCount: 3 }),
  did("click", { numberOfDays: 30, minimumEventCount: 5 }),
  all(did("addToCart", { numberOfDays: 14 }), did("purchase", { numberOfDays: 14, operator: "eventsNotOccurred" })),
  ...[viewed(1), viewed(2), clicked(1), inCategory("purchase", "tents")].map((eventCondition) =>
    condition("pastEventCondition", { eventCondition, numberOfDays: 30 }),
  ),
  spent("sum", 400),
  spent("avg", 200),
  spent("max", 280),
  ABANDONED_CART,
  sequence(viewed(3), {}),
];

const elementsOf = (plan: number) => [
  { value: 10, condition: has("email", "exists") },
  { value: 20, condition: has("nbOfVisits", "greaterThan", 2 + plan) },
  { value: 15, condition: has("interests", "equals", CATEGORIES[plan]) },
  { value: 30, condition: did(plan % 2 ? "purchase" : "addToCart", { numberOfDays: 30 }) },
];

export const segment = (id: string, condition: Condition) => define("segment", id, { condition });
const rule = (id: string, [condition, ...actions]: RuleParts) => define("rule", id, { condition, actions });

const SEGMENTS = [...ON_PROPERTIES, ...ON_PAST_EVENTS].map((each, n) => segment(`segment-${n}`, each));

/** 100 rules, 50 segments, 5 scoring plans and 10 goals, all about the traffic; and the list that some people are on. */
export const DEFINITIONS = [
  define("scope", SCOPE),
  define("userList", "club"),
  ...RULES.map((parts, n) => rule(`rule-${n}`, parts)),
  ...SEGMENTS,
  ...times(5, (n) => define("scoring", `plan-${n}`, { elements: elementsOf(n) })),
  ...times(10, (n) =>
    define("goal", `goal-${n}`, {
      startEvent: n < 8 ? viewed(n) : eventType("addToCart"),
      targetEvent: n % 2 ? eventType("purchase") : clicked(n),
    }),
  ),
];

/** 900 more rules and 450 more segments, about events and properties that the traffic does not have. */
export const UNCONCERNED_DEFINITIONS = [
  ...times(900, (n) =>
    rule(`other-rule-${n}`, [
      all(eventType(`other-${n % 90}`), eventProperty("properties.step", "equals", n)),
      count(`other${n % 45}`),
    ]),
  ),
  ...times(450, (n) =>
    segment(
      `other-segment-${n}`,
      n % 3 ? has(`other${n % 45}`, "greaterThan", n) : did(`other-${n % 90}`, { numberOfDays: 1 + n }),
    ),
  ),
];

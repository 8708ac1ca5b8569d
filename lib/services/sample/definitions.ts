import { all, condition, did, eventProperty, eventType, profileProperty, sessionProperty } from "@/lib/conditions/wire";
import { action } from "@/lib/engine/rules/built-in";
import type { Action, Condition } from "@/lib/model/condition";
import { type Definition, type DefinitionKind, parseDefinition } from "@/lib/model/definitions";
import { DAY, formatInstant } from "@/lib/model/instant";
import type { Properties } from "@/lib/model/json";
import { CAMPAIGNS, SHOP_SCOPE, type ShopCampaign, SIZE_GUIDE, slugOf } from "./shop";

export const SAMPLE_TAG = "sample";

/** For each type of event, after how many days the conditions below stop counting it. */
export const WINDOWS: Record<string, number[]> = { view: [14], addToCart: [14], purchase: [7, 30, 60] };

export const sampleId = (name: string) => `sample-${slugOf(name)}`;

const define = (kind: DefinitionKind, name: string, description: string, body: Properties = {}, id = sampleId(name)) =>
  parseDefinition(kind, { metadata: { id, name, description, scope: SHOP_SCOPE, systemTags: [SAMPLE_TAG] }, ...body });

const property = (id: string, name: string, description: string, type: string, more: Properties = {}) =>
  define("propertyType", name, description, { type, target: "profiles", rank: 700, ...more }, id);

const ADDED_UP = { mergeStrategy: "addMergeStrategy" };
const PROPERTIES = [
  property("orders", "Orders", "How many orders they have placed.", "integer", ADDED_UP),
  property("totalSpent", "Total spent", "The sum of their orders, in euros.", "double", ADDED_UP),
  property("lastOrder", "Last order", "When they last ordered.", "date", { mergeStrategy: "mostRecentMergeStrategy" }),
  property("categoriesViewed", "Categories viewed", "Where they have looked at products.", "string", {
    multivalued: true,
  }),
];

const didNot = (type: string, numberOfDays: number) => did(type, { numberOfDays, operator: "eventsNotOccurred" });
const hasOrdered = (times: number) => profileProperty("properties.orders", "greaterThanOrEqualTo", times);
const subscribes = condition("consentCondition", { scope: SHOP_SCOPE, typeIdentifier: "newsletter" });
const scores = (plan: string, scoreValue: number) =>
  condition("scoringCondition", { scoringPlanId: sampleId(plan), scoreValue });

const plan = (name: string, description: string, points: [value: number, condition: Condition][]) =>
  define("scoring", name, description, { elements: points.map(([value, condition]) => ({ value, condition })) });

const PLANS = [
  plan("Engagement", "How involved someone is with the shop just now.", [
    [25, did("view", { numberOfDays: 14 })],
    [15, profileProperty("properties.nbOfVisits", "greaterThanOrEqualTo", 3)],
    [20, did("addToCart", { numberOfDays: 14 })],
    [25, did("purchase", { numberOfDays: 30 })],
    [15, subscribes],
  ]),
  plan("Churn risk", "How likely a customer is not to come back.", [
    [50, all(hasOrdered(1), didNot("purchase", 60))],
    [30, all(hasOrdered(1), didNot("view", 14))],
    [20, profileProperty("properties.orders", "equals", 1)],
  ]),
];

const segment = (name: string, description: string, condition: Condition) =>
  define("segment", name, description, { condition });

const SEGMENTS = [
  segment(
    "Cart abandoners",
    "Put something in the cart lately, and left it there.",
    all(did("addToCart", { numberOfDays: 14 }), didNot("purchase", 7)),
  ),
  segment("Recent buyers", "Ordered in the last 30 days.", did("purchase", { numberOfDays: 30 })),
  segment(
    "Big spenders",
    "Their orders add up to 400 euros or more.",
    condition("eventAggregateCondition", {
      eventCondition: eventType("purchase"),
      function: "sum",
      propertyName: "properties.amount",
      comparisonOperator: "greaterThanOrEqualTo",
      propertyValueDouble: 400,
    }),
  ),
  segment("Lapsed customers", "Have ordered, but not for two months.", all(hasOrdered(1), didNot("purchase", 60))),
  segment(
    "Leads",
    "Gave their email address, and have yet to order.",
    all(profileProperty("properties.email", "exists"), profileProperty("properties.orders", "missing")),
  ),
  segment("Newsletter subscribers", "May be sent the newsletter.", subscribes),
  segment("Highly engaged", "Score 60 or more for engagement.", scores("Engagement", 60)),
  segment(
    "Campers",
    "Have looked at camping gear.",
    profileProperty("properties.categoriesViewed", "equals", "Camping"),
  ),
  segment(
    "Age 30 to 39",
    "By the birth date in their account.",
    profileProperty("properties.age", "between", [30, 39]),
  ),
  segment(
    "Mobile regulars",
    "Have visited from a phone at least three times.",
    condition("pastSessionCondition", {
      sessionCondition: sessionProperty("properties.deviceCategory", "equals", "Phone"),
      minimumSessionCount: 3,
    }),
  ),
];

const LISTS = [
  define("userList", "Loyalty club", "Invited on becoming big spenders."),
  define("userList", "Welcome series", "Have sent the newsletter form."),
];

const rule = (name: string, description: string, when: Condition, actions: Action[], more: Properties = {}) =>
  define("rule", name, description, { condition: when, actions, ...more });
const addTo = (list: string) => action("addToListsAction", { listIdentifiers: [sampleId(list)] });
const sentNewsletterForm = condition("formEventCondition", { formId: "newsletter" });
const CATEGORY = "target.properties.attributes.category";

const RULES = [
  rule("Recognise customers", "Joins a customer's devices at login.", condition("loginEventCondition"), [
    action("mergeProfilesOnPropertyAction", {
      // A key of its own, so that no invented customer is ever merged with a real one.
      mergeProfilePropertyName: "sampleShopLogin",
      mergeProfilePropertyValue: "eventProperty::target.properties(email)",
    }),
    action("copyPropertiesAction"),
  ]),
  rule("Count orders", "Keeps each customer's totals.", eventType("purchase"), [
    action("incrementPropertyAction", { propertyName: "orders" }),
    action("incrementPropertyAction", { propertyName: "totalSpent", propertyTarget: "amount" }),
    action("setPropertyAction", { setPropertyName: "properties.lastOrder", setPropertyValue: "now" }),
  ]),
  rule("Save sign-ups", "Copies the newsletter form to the profile.", sentNewsletterForm, [
    action("copyPropertiesAction", { rootProperty: "flattenedProperties.fields" }),
    addTo("Welcome series"),
  ]),
  rule(
    "Note interests",
    "Remembers the categories that someone looks at.",
    all(eventType("view"), eventProperty(CATEGORY, "exists")),
    [
      action("setPropertyAction", {
        setPropertyName: "properties.categoriesViewed",
        setPropertyValue: `eventProperty::${CATEGORY}`,
        setPropertyStrategy: "addValue",
      }),
    ],
  ),
  rule(
    "Invite big spenders",
    "Puts each new big spender in the loyalty club.",
    condition("segmentEnteredEventCondition", { segmentId: sampleId("Big spenders") }),
    [addTo("Loyalty club")],
    { oncePerPerson: true },
  ),
];

const GOALS = [
  define("goal", "Checkout", "From the cart to an order, within one visit.", {
    startEvent: eventType("addToCart"),
    targetEvent: eventType("purchase"),
  }),
  define("goal", "Newsletter sign-up", "Visits that end with the newsletter form.", {
    targetEvent: sentNewsletterForm,
  }),
  define("goal", "Size guide downloaded", "Visits in which the size guide is opened.", {
    targetEvent: condition("downloadEventCondition", { filePath: SIZE_GUIDE }),
  }),
];

function campaignDefinitions({ name, fromDaysAgo, toDaysAgo, cost, category }: ShopCampaign, now: number) {
  const daysAgo = (days: number) => formatInstant((Math.floor(now / DAY) - days) * DAY);
  const campaignId = sampleId(name);
  return [
    define("campaign", name, `A sale on ${category.toLowerCase()} gear, by newsletter and on social media.`, {
      startDate: daysAgo(fromDaysAgo),
      endDate: daysAgo(toDaysAgo - 1),
      entryCondition: eventProperty("flattenedProperties.URLParameters.utm_campaign", "equals", slugOf(name)),
      primaryGoal: sampleId(`${name} order`),
      cost,
      currency: "EUR",
      timezone: "UTC",
    }),
    define("goal", `${name} order`, "Visits from the campaign that end in an order.", {
      campaignId,
      startEvent: condition("sessionCreatedEventCondition"),
      targetEvent: eventType("purchase"),
    }),
    define("campaignevent", `${name} reminder`, "A second mail to subscribers.", {
      campaignId,
      eventDate: daysAgo(fromDaysAgo - 6),
    }),
  ];
}

export const sampleDefinitions = (now: number): Definition[] => [
  define("scope", "Sample shop", "An invented shop for outdoor gear.", {}, SHOP_SCOPE),
  ...PROPERTIES,
  ...PLANS,
  ...SEGMENTS,
  ...LISTS,
  ...RULES,
  ...GOALS,
  ...CAMPAIGNS.flatMap((campaign) => campaignDefinitions(campaign, now)),
];

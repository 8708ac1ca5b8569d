import { Cake, Crown, Dices, Hourglass, type LucideIcon, ShoppingCart, Sparkles } from "lucide-react";
import type { Tone } from "@/components/ui/badge";
import type { PropertyInfo, Vocabulary } from "@/lib/conditions/vocabulary";
import { all, condition, profileProperty } from "@/lib/conditions/wire";
import type { Condition } from "@/lib/model/condition";

export interface Template {
  id: string;
  name: string;
  description: string;
  icon: LucideIcon;
  tone: Tone;
  /** Fitted to the workspace's own events. What it cannot find there is left for the user to choose. */
  conditionFor(vocabulary: Vocabulary): Condition;
}

const PURCHASE = [/^purchase$/i, /purchase|order|sale$|transaction|payment/i];
const CART = [/add.*(cart|basket)/i, /cart|basket/i];
const AMOUNT = [/^properties\.(amount|total|revenue)$/i, /amount|total|revenue/i, /value|price/i];

/** The first that fits the first pattern that any fits. */
const bestOf = <Item>(items: Item[], patterns: RegExp[], textOf: (item: Item) => string) =>
  patterns.map((pattern) => items.find((item) => pattern.test(textOf(item)))).find(Boolean);

const eventLike = ({ eventTypes }: Vocabulary, patterns: RegExp[]) => bestOf(eventTypes, patterns, ({ id }) => id);

const eventCondition = (vocabulary: Vocabulary, patterns: RegExp[]) =>
  condition("eventTypeCondition", { eventTypeId: eventLike(vocabulary, patterns)?.id });

const pathOf = ({ path }: PropertyInfo) => path;

export const TEMPLATES: Template[] = [
  {
    id: "cart-abandoners",
    name: "Cart abandoners",
    description: "Added to their cart, then did not buy within a day",
    icon: ShoppingCart,
    tone: "violet",
    conditionFor: (vocabulary) =>
      condition("eventSequenceCondition", {
        numberOfDays: 14,
        steps: [
          { eventCondition: eventCondition(vocabulary, CART) },
          { eventCondition: eventCondition(vocabulary, PURCHASE), negate: true, withinMinutes: 1440 },
        ],
      }),
  },
  {
    id: "lapsed-buyers",
    name: "Lapsed buyers",
    description: "Have bought before, but not in the last 90 days",
    icon: Hourglass,
    tone: "violet",
    conditionFor(vocabulary) {
      const bought = { eventCondition: eventCondition(vocabulary, PURCHASE) };
      return all(
        condition("pastEventCondition", bought),
        condition("pastEventCondition", { ...bought, operator: "eventsNotOccurred", numberOfDays: 90 }),
      );
    },
  },
  {
    id: "top-spenders",
    name: "Top spenders",
    description: "Spent at least 500 in the last year",
    icon: Crown,
    tone: "violet",
    conditionFor(vocabulary) {
      const numbers = eventLike(vocabulary, PURCHASE)?.properties.filter(({ type }) => type === "number") ?? [];
      return condition("eventAggregateCondition", {
        eventCondition: eventCondition(vocabulary, PURCHASE),
        function: "sum",
        propertyName: bestOf(numbers, AMOUNT, pathOf)?.path,
        comparisonOperator: "greaterThanOrEqualTo",
        propertyValueInteger: 500,
        numberOfDays: 365,
      });
    },
  },
  {
    id: "birthdays",
    name: "Birthdays this week",
    description: "Have their birthday in the next 7 days",
    icon: Cake,
    tone: "blue",
    conditionFor({ properties }) {
      const filled = properties.profile.filter(({ type, fill }) => type === "date" && fill);
      const propertyName = bestOf(filled, [/birth|dob$/i], pathOf)?.path ?? "properties.birthDate";
      return condition("anniversaryCondition", { propertyName, toDays: 7 });
    },
  },
  {
    id: "new-visitors",
    name: "New visitors",
    description: "Came for the first time in the last 7 days",
    icon: Sparkles,
    tone: "blue",
    conditionFor: () =>
      profileProperty("properties.firstVisit", "between", { propertyValuesDateExpr: ["now-7d", "now"] }),
  },
  {
    id: "hold-out",
    name: "10% hold-out",
    description: "A random tenth that stays the same, to compare against",
    icon: Dices,
    tone: "neutral",
    conditionFor: () => condition("randomBucketCondition", { salt: "hold-out", fromPercent: 0, toPercent: 10 }),
  },
];

import {
  CircleUserRound,
  CreditCard,
  Download,
  Eye,
  FileText,
  LogIn,
  type LucideIcon,
  MousePointerClick,
  Play,
  Search,
  ShieldCheck,
  ShoppingCart,
  Target,
  Zap,
} from "lucide-react";
import { humanize } from "@/lib/conditions/vocabulary";
import type { Event } from "@/lib/model/event";
import { isObject, listOf, own } from "@/lib/model/json";

export type EventContent = Pick<Event, "eventType" | "target" | "properties" | "flattenedProperties">;

const ICONS: [RegExp, LucideIcon][] = [
  [/^goal$/, Target],
  [/consent/i, ShieldCheck],
  [/cart|basket/i, ShoppingCart],
  [/purchase|order|checkout|payment/i, CreditCard],
  [/log.?in|sign.?(in|up)/i, LogIn],
  [/search/i, Search],
  [/download/i, Download],
  [/video/i, Play],
  [/^form/i, FileText],
  [/click/i, MousePointerClick],
  [/^(page.?)?view/i, Eye],
  [/identify|updateProperties/, CircleUserRound],
];

export const eventIcon = (eventType: string) => ICONS.find(([pattern]) => pattern.test(eventType))?.[1] ?? Zap;

const isReadable = (value: unknown) => typeof value === "number" || (typeof value === "string" && value !== "");

const DETAILS_SHOWN = 3;
const TELLING_NAME = /name|title|description|product|query|keyword|order|invoice|amount|total|price/i;

/** The few values that tell this event from others of its type: "Trail jacket · 129". */
export function eventDetail({ target, properties }: EventContent): string {
  const page = own(target?.properties, "pageInfo");
  const path = own(page, "pagePath") ?? own(page, "pageName");
  if (isReadable(path)) return String(path);

  const entries = Object.entries({ ...target?.properties, ...properties }).filter(([, value]) => isReadable(value));
  const telling = entries.filter(([name]) => TELLING_NAME.test(name));
  const values = (telling.length > 0 ? telling : entries).map(([, value]) => value);
  const words = values.filter((value) => typeof value === "string");
  const subject = words.length > 0 ? words : [target?.itemId].filter(isReadable);
  const figures = values.filter((value) => typeof value === "number");
  return [...subject.slice(0, DETAILS_SHOWN - 1), ...figures].slice(0, DETAILS_SHOWN).join(" · ");
}

const MAX_FACTS = 30;

function leavesOf(value: unknown, name: string): [string, string][] {
  if (isObject(value)) return Object.entries(value).flatMap(([key, entry]) => leavesOf(entry, key));
  const text = listOf(value)
    .map((entry) => (typeof entry === "object" ? JSON.stringify(entry) : entry))
    .join(", ");
  return text === "" ? [] : [[humanize(name), text]];
}

/** What an event carries, as names and values. */
export function eventFacts({ target, properties, flattenedProperties }: EventContent): [string, string][] {
  const content = [{ target: target?.itemId }, properties, flattenedProperties, target?.properties];
  return content.flatMap((part) => leavesOf(part, "")).slice(0, MAX_FACTS);
}

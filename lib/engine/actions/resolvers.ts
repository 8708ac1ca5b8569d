import { parsePath, valueAt } from "@/lib/conditions/path";
import { parseScript } from "@/lib/conditions/script";
import { plainText } from "@/lib/conditions/values";
import { formatInstant } from "@/lib/model/instant";
import { isObject, own } from "@/lib/model/json";
import type { ActionSubject, Escaping } from "./action-type";

// A parameter's text is searched for resolvers once, when its rule is compiled. What they insert is never searched
// again, so nothing that a visitor sends can be run.

export type Resolver = (subject: ActionSubject, now: number) => unknown;

const SCRIPT_VARIABLES = ["event", "profile", "session", "currentDate"];

function pathFrom(root: (subject: ActionSubject) => unknown, text: string): Resolver {
  const path = parsePath(text);
  return (subject) => valueAt(root(subject), path);
}

const PREFIXES = new Map<string, (argument: string) => Resolver>([
  ["eventProperty", (path) => pathFrom(({ event }) => event, path)],
  ["profileProperty", (path) => pathFrom(({ profile }) => profile.properties, path)],
  ["sessionProperty", (path) => pathFrom(({ session }) => session?.properties, path)],
  ["simpleEventProperty", (key) => (subject) => own(subject.event.properties, key)],
  ["simpleProfileProperty", (key) => (subject) => own(subject.profile.properties, key)],
  ["simpleSessionProperty", (key) => (subject) => own(subject.session?.properties, key)],
  [
    "script",
    (source) => {
      const script = parseScript(source, SCRIPT_VARIABLES);
      return ({ event, profile, session }, now) => script({ event, profile, session, currentDate: formatInstant(now) });
    },
  ],
]);

function prefixed(text: string): Resolver | undefined {
  const end = text.indexOf("::");
  return end < 0 ? undefined : PREFIXES.get(text.slice(0, end))?.(text.slice(end + 2));
}

export const ESCAPES: Record<Escaping, (text: string) => string> = {
  html: (text) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`),
  json: (text) => JSON.stringify(text).slice(1, -1),
  url: encodeURIComponent,
  line: (text) => text.replace(/\p{Cc}+/gu, " "),
};

function insertion(value: unknown, escaping?: Escaping): string {
  if (value == null) return "";
  const text =
    plainText(value) ??
    (Array.isArray(value) ? value.map((each) => insertion(each)).join(", ") : JSON.stringify(value));
  return escaping ? ESCAPES[escaping](text) : text;
}

const PLACEHOLDER = /(\$\{[^{}]*\})/;
const TEMPLATE_PLACEHOLDER = /(\$\{[^{}]*\}|\$(?:profile|session|event)\.[^$\s]+\$)/;

function textResolver(text: string, escaping?: Escaping): Resolver | undefined {
  const whole = prefixed(text);
  if (whole)
    return escaping === "html" || escaping === "line" ? (...from) => insertion(whole(...from), escaping) : whole;

  // Splitting on a captured pattern puts the placeholders at the odd positions.
  const parts = text.split(escaping ? TEMPLATE_PLACEHOLDER : PLACEHOLDER).map((part, position) => {
    if (position % 2 === 0) return part;
    return part.startsWith("${")
      ? (prefixed(part.slice(2, -1)) ?? part)
      : pathFrom((subject) => subject, part.slice(1, -1));
  });
  if (parts.every((part) => typeof part === "string")) return undefined;
  return (...from) =>
    parts.map((part) => (typeof part === "string" ? part : insertion(part(...from), escaping))).join("");
}

/** How to work out a parameter when its action runs; undefined when it is the same every time. */
export function resolverOf(written: unknown, escaping?: Escaping): Resolver | undefined {
  if (typeof written === "string") return textResolver(written, escaping);
  if (!isObject(written)) return undefined;
  // An object is encoded as a whole afterwards, so its texts need no escaping for JSON.
  const inner = escaping === "json" ? undefined : escaping;
  const entries = Object.entries(written).map(([key, value]) => ({ key, value, resolve: resolverOf(value, inner) }));
  if (entries.every(({ resolve }) => !resolve)) return undefined;
  return (...from) =>
    Object.fromEntries(entries.map(({ key, value, resolve }) => [key, resolve ? (resolve(...from) ?? null) : value]));
}

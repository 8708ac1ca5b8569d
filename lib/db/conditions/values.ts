import sql, { raw, type Sql } from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import type { Path } from "@/lib/conditions/path";

/** The row that a condition is tested on: a table under an alias, or any JSON object. */
export type Source = { item: "profile" | "session" | "event"; alias: string } | { item: "other"; document: Sql };

export const PROFILES = { item: "profile", alias: "p" } as const;
export const SESSIONS = { item: "session", alias: "s" } as const;
export const EVENTS = { item: "event", alias: "e" } as const;

const iso = (column: string) => `to_jsonb(to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'))`;

/** It reads the row so that no test of it is a constant to the planner: see `nobody`. */
const onEveryRow = (text: string) => `to_jsonb('${text}' || left(@.id, 0))`;

/** Each item's fields as jsonb, with `@` for the table's alias. Any other field is in `extra`. */
const FIELDS: Record<"profile" | "session" | "event", Record<string, string>> = {
  profile: {
    itemId: "to_jsonb(@.id)",
    itemType: onEveryRow("profile"),
    version: "to_jsonb(@.version)",
    properties: "@.properties",
    systemProperties: "@.system_properties",
    consents: "@.consents",
    segments: "to_jsonb(ARRAY(SELECT segment_id FROM memberships WHERE profile_id = @.id ORDER BY segment_id))",
    scores: "(SELECT coalesce(jsonb_object_agg(plan_id, value), '{}') FROM scores WHERE profile_id = @.id)",
  },
  session: {
    itemId: "to_jsonb(@.id)",
    itemType: onEveryRow("session"),
    version: "to_jsonb(@.version)",
    scope: "to_jsonb(@.scope)",
    profileId: "to_jsonb(nullif(@.profile_id, ''))",
    profile: "@.profile",
    timeStamp: iso("@.time_stamp"),
    lastEventDate: iso("@.last_event_date"),
    size: "to_jsonb(@.size)",
    duration: "to_jsonb(@.duration)",
    properties: "@.properties",
    systemProperties: "@.system_properties",
  },
  event: {
    itemId: "to_jsonb(@.id)",
    itemType: onEveryRow("event"),
    eventType: "to_jsonb(@.event_type)",
    scope: "to_jsonb(@.scope)",
    profileId: "to_jsonb(nullif(@.profile_id, ''))",
    sessionId: "to_jsonb(@.session_id)",
    timeStamp: iso("@.time_stamp"),
    source: "@.source",
    target: "@.target",
    properties: "@.properties",
    flattenedProperties: "@.flattened_properties",
  },
};

/** A jsonb value and the rest of a path to follow in it. */
export interface Start {
  root: Sql;
  path: Path;
}

export function startOf(source: Source, path: Path, { now, timeZone }: Moment): Start {
  if (source.item === "other") return { root: source.document, path };
  const [name = "", ...rest] = path;
  const field = Object.hasOwn(FIELDS[source.item], name) ? FIELDS[source.item][name] : undefined;
  if (!field) return { root: raw(`${source.alias}.extra`), path };
  const root = raw(field.replaceAll("@", source.alias));
  return { root: name === "consents" ? sql`portrait_consents(${root}, ${now}, ${timeZone})` : root, path: rest };
}

/** Lax mode looks a key up in every element of an array, as `endsAt` does. */
export const jsonPath = (path: Path) =>
  `lax $${path.map((step) => (typeof step === "number" ? `[${step}]` : `.${JSON.stringify(step)}`)).join("")}`;

/** What `#>` would take for an array index. */
const isIndexLike = (step: string | number) => typeof step === "number" || /^\s*[+-]?\d+$/.test(step);

/** The values at a path as one jsonb: NULL for none, an array for several, or the value itself. */
export function valuesFrom({ root, path }: Start): Sql {
  if (path.length === 0) return root;
  const collected = sql`nullif(jsonb_path_query_array(${root}, ${`${jsonPath(path)}[*]`}::jsonpath), '[]')`;
  if (path.some(isIndexLike)) return collected;
  if (path.length === 1) return sql`(${root} -> ${path[0]}::text)`;
  // The direct way finds nothing when an array lies on the path.
  return sql`coalesce(${root} #> ${path}::text[], ${collected})`;
}

/** The same as text, for a path that is cheap to follow more than once. */
export function textFrom({ root, path }: Start): Sql | undefined {
  const isColumn = /^\w+\.\w+$/.test(root.text);
  if (!isColumn || path.length === 0 || path.some(isIndexLike)) return undefined;
  return path.length === 1 ? sql`(${root} ->> ${path[0]}::text)` : sql`(${valuesFrom({ root, path })} #>> '{}')`;
}

/** For sorting, grouping and suggesting. Convert it with portrait_text, portrait_number or portrait_instant. */
export const valuesSql = (source: Source, path: Path, moment: Moment) => valuesFrom(startOf(source, path, moment));

import { fold } from "@/lib/conditions/fold";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import { own } from "@/lib/model/json";
import { matchesOrigin } from "@/lib/model/origin";
import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";

/** By folded id, as conditions ignore the case of a scope. */
type OriginLists = ReadonlyMap<string, string[]>;

const compiled = new WeakMap<Catalog, OriginLists>();

function listsOf({ catalog: { cached } }: Portrait): OriginLists {
  const known = compiled.get(cached.catalog);
  if (known) return known;
  const lists = new Map<string, string[]>();
  for (const { itemId, allowedOrigins } of cached.catalog.list("scope")) {
    if (allowedOrigins?.length) lists.set(fold(itemId), [...(lists.get(fold(itemId)) ?? []), ...allowedOrigins]);
  }
  compiled.set(cached.catalog, lists);
  return lists;
}

export const restrictsOrigins = (portrait: Portrait) => listsOf(portrait).size > 0;

export interface Scoped {
  source?: unknown;
  events?: unknown[];
}

function scopesOf({ source, events = [] }: Scoped): string[] {
  const items = [source, ...events, ...events.map((event) => own(event, "source"))];
  const named = new Set(items.map((item) => own(item, "scope")));
  return [...named].flatMap((scope) =>
    typeof scope === "string" && scope !== "" && scope !== SYSTEM_SCOPE ? scope : [],
  );
}

/**
 * Why a page of this origin may not send this request, if it may not. The system scope's list stands for every scope
 * that has none. A request that names no scope is then taken from the origins of any list.
 */
export function reasonToRefuseOrigin(portrait: Portrait, origin: string, request: Scoped): string | undefined {
  const lists = listsOf(portrait);
  const fallback = lists.get(SYSTEM_SCOPE);
  const allows = (list: string[] | undefined) => !list || list.some((pattern) => matchesOrigin(pattern, origin));
  const scopes = scopesOf(request);
  if (scopes.length === 0) {
    return !fallback || [...lists.values()].some(allows) ? undefined : `The origin ${origin} is not allowed`;
  }
  const closed = scopes.find((scope) => !allows(lists.get(fold(scope)) ?? fallback));
  return closed && `The origin ${origin} is not allowed for the scope ${closed.slice(0, 255)}`;
}

const REPORT_EVERY_MS = 10_000;
const reportsOf = perPortrait(() => ({ lastAt: 0 }));

/** Lists it among the refused events, where a forgotten origin shows. Only now and then, so that a flood stores nothing. */
export function reportRefusedOrigin(portrait: Portrait, reason: string): void {
  const [reports, now] = [reportsOf(portrait), portrait.clock.now()];
  if (now - reports.lastAt < REPORT_EVERY_MS) return;
  reports.lastAt = now;
  const excerpt = "The whole request was refused. Allowed origins are set on the scope’s page.";
  portrait.keepRunning(portrait.db.prisma.refusedEvent.create({ data: { at: new Date(now), reason, excerpt } }));
}

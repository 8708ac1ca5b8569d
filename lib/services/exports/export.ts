import { formatPath, type Path, valueAt } from "@/lib/conditions/path";
import { resolveCondition } from "@/lib/conditions/resolve";
import { ALWAYS } from "@/lib/conditions/tree";
import {
  countKeys,
  type Selected,
  selectEvents,
  selectProfiles,
  streamEvents,
  streamProfiles,
} from "@/lib/db/exports/selection";
import { NotFoundError, within } from "@/lib/model/errors";
import type { ExportRequest, ExportSelection } from "@/lib/model/export";
import { type ImportKind, MAX_IMPORT_COLUMNS } from "@/lib/model/import";
import { nameOf } from "@/lib/model/item";
import { isForbiddenKey, type Properties } from "@/lib/model/json";
import { effectiveConsents, type Profile } from "@/lib/model/profile";
import { consentStatus, revocationsOf } from "../imports/consents";
import { setAt } from "../imports/paths";
import { declaredProperties } from "../imports/property-types";
import type { Portrait } from "../portrait";
import { cellWriter, headerOf, pathsOf } from "./columns";
import { csvLines } from "./csv";

const MAX_KEYS = MAX_IMPORT_COLUMNS - 20;
const SCAN_TIMEOUT_MS = 600_000;
/** Without it, Excel reads UTF-8 as the local code page. */
export const BYTE_ORDER_MARK = "\uFEFF";

/** The fields that can be chosen besides properties and consents, with their names. */
const FIELDS: Record<ImportKind, Record<string, string>> = {
  profiles: { segments: "Segments", scores: "Scores", systemProperties: "Lists, goals and other system data" },
  events: {
    sessionId: "Session",
    scope: "Scope",
    source: "Source",
    target: "Target",
    flattenedProperties: "Form fields and URL parameters",
  },
};

/** Checks a selection before anything is sent, while an error can still be an answer. */
export async function select(portrait: Portrait, kind: ImportKind, selection: ExportSelection): Promise<Selected> {
  const { condition, segment, list } = selection;
  const catalog = await portrait.catalog.latest();
  if (segment !== undefined && !catalog.get("segment", segment))
    throw new NotFoundError(`There is no segment "${segment}"`);
  if (list !== undefined && !catalog.get("userList", list)) throw new NotFoundError(`There is no list "${list}"`);
  const place = kind === "events" ? "search:event" : "search:profile";
  const node = condition
    ? within(["condition"], () => resolveCondition(condition, place, catalog.conditionTypes))
    : ALWAYS;
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  return kind === "events" ? selectEvents(node, selection, moment) : selectProfiles(node, selection, moment);
}

/** How much a selection holds, and the columns it could have: declared properties by rank, then the others by use. */
async function survey(portrait: Portrait, kind: ImportKind, selected: Selected, signal?: AbortSignal) {
  const db = portrait.db.bounded({ signal, timeoutMs: SCAN_TIMEOUT_MS });
  const [all, ...used] = await countKeys(db, kind, selected, MAX_KEYS);
  const declared = kind === "profiles" ? await declaredProperties(portrait) : [];
  const keyed = used
    .filter(({ key }) => !isForbiddenKey(key))
    .map(({ root, key, count }) => {
      const type = root === "properties" ? declared.find(({ itemId }) => itemId === key) : undefined;
      const name = root === "consents" ? `Consent: ${key}` : type && nameOf(type);
      const place = type ? declared.indexOf(type) : declared.length + Number(root === "consents");
      return { path: formatPath([root, key]), name: name ?? key, count, place };
    })
    .sort((a, b) => a.place - b.place);
  const fields = Object.entries(FIELDS[kind]).map(([path, name]) => ({ path, name }));
  return { total: all?.count ?? 0, columns: keyed.map(({ path, name }) => ({ path, name })), fields };
}

export async function describeExport(
  portrait: Portrait,
  kind: ImportKind,
  selection: ExportSelection,
  signal?: AbortSignal,
) {
  const { total, columns, fields } = await survey(portrait, kind, await select(portrait, kind, selection), signal);
  return { total, columns: [...columns, ...fields] };
}

/** In a table a consent is its status now. */
function withConsentStatuses(profile: Profile, now: number) {
  const keys = [...Object.keys(profile.consents), ...Object.keys(revocationsOf(profile))];
  return { ...profile, consents: Object.fromEntries(keys.map((key) => [key, consentStatus(profile, key, now)])) };
}

function picked(item: object, paths: Path[]): Properties {
  const copy = { itemId: undefined, properties: {} };
  for (const path of paths) {
    const value = valueAt(item, path);
    if (value !== undefined) setAt(copy, path.map(String), value);
  }
  return copy;
}

async function* itemsOf(
  { db, clock }: Portrait,
  kind: ImportKind,
  selected: Selected,
  forTable: boolean,
): AsyncGenerator<object[]> {
  if (kind === "events") return yield* streamEvents(db, selected);
  const now = clock.now();
  for await (const profiles of streamProfiles(db, selected)) {
    yield profiles.map((profile) =>
      forTable ? withConsentStatuses(profile, now) : { ...profile, consents: effectiveConsents(profile.consents, now) },
    );
  }
}

async function* jsonLines(items: AsyncIterable<object[]>, paths?: Path[]): AsyncGenerator<string> {
  for await (const page of items)
    yield page.map((item) => `${JSON.stringify(paths ? picked(item, paths) : item)}\n`).join("");
}

async function* table<Item>(header: string, items: AsyncIterable<Item[]>, lines: (page: Item[]) => string) {
  yield header;
  for await (const page of items) yield lines(page);
}

/** A file that Portrait imports back unchanged, in pieces. */
export async function exportFile(portrait: Portrait, kind: ImportKind, request: ExportRequest, signal?: AbortSignal) {
  const selected = await select(portrait, kind, request);
  const items = itemsOf(portrait, kind, selected, request.format === "csv");
  if (request.format === "jsonl") return jsonLines(items, request.columns && pathsOf(kind, request.columns));

  const everything = async () => {
    const { columns, fields } = await survey(portrait, kind, selected, signal);
    return [...columns, ...fields].map(({ path }) => path);
  };
  const paths = pathsOf(kind, request.columns ?? (await everything()));
  const writers = paths.map(cellWriter);
  const header = BYTE_ORDER_MARK + csvLines([paths.map((path) => headerOf(kind, path))]);
  return table(header, items, (page) => csvLines(page.map((item) => writers.map((write) => write(item)))));
}

import { parsePath } from "@/lib/conditions/path";
import { type ConversionGroup, countByKey, sessionsAt } from "@/lib/db/reports/conversions";
import { measureOf, rangeKey, spreadOf, textKey } from "@/lib/db/segments/breakdown";
import { within } from "@/lib/model/errors";
import type { Portrait } from "../portrait";
import { reachedGoal } from "../reports/markers";
import { dateEdges, numberEdges, rangeNames } from "../segments/ranges";
import { conversionOf, intervalOf } from "./conversion";
import { chancesOf, type ReportFilter, selectSessions } from "./funnel";
import { requireGoal } from "./report";

export interface SplitRequest extends ReportFilter {
  item: "session" | "profile";
  path: string;
  type: "text" | "number" | "date";
}

const MAX_GROUPS = 30;
/** More different numbers than this are put into ranges. */
const MAX_SINGLE_NUMBERS = 12;

/** A goal's conversion for each value of a property, or for each range of numbers or dates. */
export async function splitGoal(portrait: Portrait, id: string, request: SplitRequest, signal?: AbortSignal) {
  const { item, type } = request;
  const path = within(["path"], () => parsePath(request.path));
  const goal = await requireGoal(portrait, id);
  const db = portrait.db.bounded({ signal });
  const chances = await selectSessions(portrait, request, chancesOf(goal));
  const { where: converted, moment } = await selectSessions(portrait, {}, reachedGoal(id));
  const population = sessionsAt(chances, item, path, converted);

  async function rangesOf(measured: "number" | "date") {
    const measure = measureOf(measured, moment);
    const { distinct, ends } = await spreadOf(db, population, measure);
    if (!ends || (measured === "number" && distinct <= MAX_SINGLE_NUMBERS)) return undefined;
    const edges = measured === "number" ? numberEdges(...ends) : dateEdges(...ends, moment);
    return { key: rangeKey(measure, edges), names: rangeNames(edges, measured, moment.timeZone) };
  }
  const ranges = type === "text" ? undefined : await rangesOf(type);
  const found = await countByKey(db, population, ranges?.key ?? textKey, MAX_GROUPS);

  const valued = found.filter(({ key }) => key !== null);
  if (type !== "text") valued.sort((a, b) => Number(a.key) - Number(b.key));
  function groupOf({ key, spelling, sessions, conversions }: ConversionGroup) {
    const conversion = conversionOf(sessions, conversions);
    const value = key === null ? null : (ranges?.names[Number(key)] ?? spelling);
    return { value, ...conversion, interval: intervalOf(conversion) };
  }
  return {
    groups: [...valued, ...found.filter(({ key }) => key === null)].map(groupOf),
    /** How many smaller groups are not listed. */
    leftOut: (found[0]?.groups ?? 0) - found.length,
  };
}

export type SplitGroup = Awaited<ReturnType<typeof splitGoal>>["groups"][number];

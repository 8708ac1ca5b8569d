import { instantOf } from "@/lib/conditions/date-math";
import { parsePath } from "@/lib/conditions/path";
import type { Queryable } from "@/lib/db/database";
import {
  everyoneAt,
  measureOf,
  membersAt,
  rangeKey,
  spreadOf,
  type Tallied,
  tallyBy,
  textKey,
} from "@/lib/db/segments/breakdown";
import { countProfiles, movesByPeriod, segmentSizes, sharedMembers } from "@/lib/db/segments/figures";
import { NotFoundError, within } from "@/lib/model/errors";
import { nameOf } from "@/lib/model/item";
import type { Portrait } from "../portrait";
import { totals } from "../totals";
import { dateEdges, numberEdges, rangeNames } from "./ranges";

export interface Day {
  /** Its first instant in the workspace's time zone. */
  start: number;
  /** At the end of the day; for today, now. */
  size: number;
  joins: number;
  exits: number;
}

interface SizesWanted {
  ids: string[];
  days: number;
}

async function countSizes(portrait: Portrait, db: Queryable, wanted: SizesWanted) {
  const catalog = await portrait.catalog.latest();
  const ids = wanted.ids.filter((id) => catalog.get("segment", id));
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const starts = Array.from({ length: wanted.days }, (_, index) =>
    instantOf({ anchor: "now", steps: [{ unit: "d", amount: index + 1 - wanted.days }, { unit: "d" }] }, moment),
  );
  const [total, sizes, moves] = await Promise.all([
    countProfiles(db),
    segmentSizes(db, ids),
    movesByPeriod(db, ids, starts),
  ]);

  const segments = ids.map((id) => {
    const own = moves.filter((move) => move.id === id);
    const size = sizes.get(id) ?? 0;
    const days = starts.map((start, index): Day => {
      const { joins = 0, exits = 0 } = own.find(({ period }) => period === index) ?? {};
      const gainedSince = own.reduce((sum, move) => sum + (move.period > index ? move.joins - move.exits : 0), 0);
      // Erasing a person erases their moves too, which can leave a past day short.
      return { start, size: Math.max(0, size - gainedSince), joins, exits };
    });
    return { id, size, days };
  });
  return { total, segments };
}

/** Each segment's size by day, counted backwards from its size now. Unknown ids are passed over. */
export const sizesByDay = (portrait: Portrait, wanted: SizesWanted, signal?: AbortSignal) =>
  totals(portrait, { key: ["segment sizes", wanted], count: (db) => countSizes(portrait, db, wanted), signal });

async function openSegment(portrait: Portrait, id: string, signal?: AbortSignal) {
  const catalog = await portrait.catalog.latest();
  if (!catalog.get("segment", id)) throw new NotFoundError(`There is no segment "${id}"`);
  const db = portrait.db.bounded({ signal });
  return { catalog, db, size: (await segmentSizes(db, [id])).get(id) ?? 0 };
}

const MAX_OVERLAPS = 20;

export async function overlapOf(portrait: Portrait, id: string, signal?: AbortSignal) {
  const { catalog, db, size } = await openSegment(portrait, id, signal);
  const others = (await sharedMembers(db, id))
    .flatMap(({ id, shared }) => {
      const other = catalog.get("segment", id);
      return other && !other.metadata.hidden ? [{ id, name: nameOf(other), shared }] : [];
    })
    .slice(0, MAX_OVERLAPS);
  const sizes = await segmentSizes(
    db,
    others.map((other) => other.id),
  );
  return { size, segments: others.map((other) => ({ ...other, size: sizes.get(other.id) ?? 0 })) };
}

const MAX_GROUPS = 12;

function shareOf({ people, groups }: Tallied, key: string | null): number {
  return (groups.find((group) => group.key === key)?.count ?? 0) / (people || 1);
}

/** The share of members, and of everyone, for each common value of a property, or each range of numbers or dates. */
export async function breakdownOf(
  portrait: Portrait,
  id: string,
  { path: written, type }: { path: string; type: "text" | "number" | "date" },
  signal?: AbortSignal,
) {
  const path = within(["path"], () => parsePath(written));
  const { catalog, db, size } = await openSegment(portrait, id, signal);
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const [members, everyone] = [membersAt({ id, size }, path, moment), await everyoneAt(db, path, moment)];

  async function rangesOf(measured: "number" | "date") {
    const measure = measureOf(measured, moment);
    const { distinct, ends } = await spreadOf(db, everyone, measure);
    if (!ends || (measured === "number" && distinct <= MAX_GROUPS)) return undefined;
    const edges = measured === "number" ? numberEdges(...ends) : dateEdges(...ends, moment);
    return { key: rangeKey(measure, edges), names: rangeNames(edges, measured, moment.timeZone) };
  }

  const ranges = type === "text" ? undefined : await rangesOf(type);
  const key = ranges?.key ?? textKey;
  const ofMembers = await tallyBy(db, members, key, MAX_GROUPS);
  const ofEveryone = await tallyBy(
    db,
    everyone,
    key,
    MAX_GROUPS,
    ofMembers.groups.flatMap((group) => group.key ?? []),
  );

  const seen = new Map(
    [...ofMembers.groups, ...ofEveryone.groups].flatMap(({ key, spelling }) =>
      key === null ? [] : [[key, spelling ?? key]],
    ),
  );
  const values = [...seen].slice(0, MAX_GROUPS);
  if (type === "number") values.sort(([a], [b]) => Number(a) - Number(b));
  const named = ranges?.names.map((name, index) => [String(index), name] as const) ?? values;
  const groups = [...named, [null, null] as const]
    .map(([key, value]) => ({ value, members: shareOf(ofMembers, key), everyone: shareOf(ofEveryone, key) }))
    .filter((group) => group.members + group.everyone > 0);
  return { groups, estimated: members.isSample || everyone.isSample };
}

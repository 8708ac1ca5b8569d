import { profiles } from "@/lib/db/search/collections";
import { nameOf } from "@/lib/model/item";
import type { Profile } from "@/lib/model/profile";
import type { Query } from "@/lib/model/query";
import { cellWriter } from "../exports/columns";
import { csvLines } from "../exports/csv";
import { writeText } from "../imports/values/written";
import type { Portrait } from "../portrait";
import { batchesOf } from "./search";

const lines = (rows: string[][]) => csvLines(rows, ";", "\n");

/** Unomi's layout: `profileId`, each property that the matches have, and their segments by name. */
export async function exportMatches(portrait: Portrait, query: Query, signal?: AbortSignal) {
  // The header must be known first, and a bad query refused before the answer begins.
  const names = new Set<string>();
  for await (const batch of batchesOf(portrait, profiles, query, signal)) {
    for (const name of batch.flatMap(({ properties }) => Object.keys(properties))) names.add(name);
  }
  const catalog = await portrait.catalog.latest();
  const segmentName = (id: string) => nameOf(catalog.get("segment", id) ?? { metadata: { id } });
  const cells = [["itemId"], ...[...names].map((name) => ["properties", name])].map(cellWriter);
  const rowOf = (profile: Profile) => [
    ...cells.map((cell) => cell(profile)),
    writeText(profile.segments.map(segmentName).join(",")),
  ];

  return (async function* () {
    yield lines([["profileId", ...[...names].map((name) => writeText(name)), "segments"]]);
    for await (const batch of batchesOf(portrait, profiles, query, signal)) yield lines(batch.map(rowOf));
  })();
}

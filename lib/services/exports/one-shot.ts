import { valueAt } from "@/lib/conditions/path";
import { streamProfiles } from "@/lib/db/exports/selection";
import { InputError } from "@/lib/model/errors";
import { own } from "@/lib/model/json";
import { type OneShotExport, unescaped } from "@/lib/model/transfer-configuration";
import { writeText } from "../imports/values/written";
import type { Portrait } from "../portrait";
import { csvLines } from "./csv";
import { select } from "./export";

const plain = (value: unknown) => (typeof value === "object" ? JSON.stringify(value) : String(value));

/** A segment's members in the columns and separators of one of Unomi's configurations. Like Unomi's, it has no header. */
export async function exportOnce(portrait: Portrait, configuration: OneShotExport): Promise<AsyncIterable<string>> {
  const {
    properties,
    columnSeparator,
    lineSeparator,
    multiValueSeparator,
    multiValueDelimiter: brackets,
  } = configuration;
  const { segment } = properties;
  const mapping = properties.mapping ?? {};
  if (!segment) throw InputError.at(["properties", "segment"], "Name the segment to export");
  const columns = Object.keys(mapping).map(Number);
  if (columns.length === 0) throw InputError.at(["properties", "mapping"], 'Expected columns such as {"0": "email"}');
  const names = Array.from({ length: Math.max(...columns) + 1 }, (_, column) => mapping[column]);
  const selected = await select(portrait, "profiles", { segment });

  function cellOf(values: object, name: string | undefined): string {
    const value = name === undefined ? undefined : (own(values, name) ?? valueAt(values, name.split(".")));
    if (value == null || typeof value === "number") return String(value ?? "");
    if (!Array.isArray(value)) return writeText(plain(value));
    return writeText(`${brackets[0] ?? ""}${value.map(plain).join(multiValueSeparator)}${brackets.at(-1) ?? ""}`);
  }

  async function* lines(): AsyncGenerator<string> {
    for await (const profiles of streamProfiles(portrait.db, selected)) {
      const rows = profiles.map((profile) => names.map((name) => cellOf(profile.properties, name)));
      yield csvLines(rows, unescaped(columnSeparator), unescaped(lineSeparator));
    }
  }
  return lines();
}

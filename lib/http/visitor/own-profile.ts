import type { Context } from "hono";
import { stringify } from "yaml";
import { InputError } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";
import { csvLines } from "@/lib/services/exports/csv";
import { writeText, writeValue } from "@/lib/services/imports/values/written";
import { ownProperties } from "@/lib/services/tracking/own-profile";
import type { Env } from "../routes";
import { admit } from "./admit";
import { callerOf } from "./caller";

function asCsv(properties: Properties, isVertical: boolean): string {
  const pairs = Object.entries(properties).map(([name, value]): [string, string] => [
    writeText(name),
    writeValue(value),
  ]);
  const across = [pairs.map(([name]) => name), pairs.map(([, value]) => value)];
  return csvLines(isVertical ? [["name", "value"], ...pairs] : across, ";");
}

const asYaml = (properties: Properties) => stringify(properties);

const FORMATS = new Map([
  [
    "json",
    {
      type: "application/json",
      extension: "json",
      write: (properties: Properties) => JSON.stringify(properties, null, 2),
    },
  ],
  ["csv", { type: "text/csv", extension: "csv", write: asCsv }],
  ["yaml", { type: "application/yaml", extension: "yml", write: asYaml }],
  ["text", { type: "text/plain", extension: "txt", write: asYaml }],
]);

/** A visitor's own properties as a file, at /client/myprofile/json or /client/myprofile.json. */
export async function downloadOwnProfile(c: Context<Env>) {
  const format = FORMATS.get(c.req.path.split(/[./]/).at(-1) ?? "");
  if (!format) throw InputError.at(["format"], `Expected one of ${[...FORMATS.keys()].join(", ")}`);
  const caller = await callerOf(c);
  admit(c, caller, {});
  const properties = await ownProperties(c.var.portrait, caller.cookieProfileId);
  return c.body(format.write(properties, c.req.query("vertical") !== undefined), 200, {
    "Content-Type": `${format.type}; charset=utf-8`,
    "Content-Disposition": `attachment; filename="my-profile.${format.extension}"`,
  });
}

export const OWN_PROFILE_PATHS = [
  "/client/myprofile/:format",
  ...[...FORMATS.keys()].map((name) => `/client/myprofile.${name}`),
];

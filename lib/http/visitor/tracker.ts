import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { transform } from "esbuild";
import type { Context } from "hono";
import type { Env } from "../routes";

export const SCRIPT_HEADERS = {
  "Content-Type": "text/javascript; charset=utf-8",
  "Cache-Control": "public, max-age=3600",
};

/**
 * The official tracker as it is published, with the global that Unomi's tutorial expects. It calls Node's
 * `Buffer.byteLength` as it starts, so it is given one.
 */
async function trackerScript(minify: boolean): Promise<string> {
  const file = createRequire(import.meta.url).resolve("apache-unomi-tracker/dist/apache-unomi-tracker.umd.js");
  const source = `(function (Buffer) {
${await readFile(file, "utf8")}
}).call(window, { byteLength: (text) => new Blob([text]).size });
window.unomiWebTracker = window["apache-unomi-tracker"].useTracker();
`;
  return minify ? (await transform(source, { minify })).code : source;
}

const scripts = new Map<boolean, Promise<string>>();

export async function serveTracker(c: Context<Env>) {
  const minify = c.req.path.includes(".min.");
  const script = scripts.get(minify) ?? trackerScript(minify);
  scripts.set(minify, script);
  return c.body(await script, 200, SCRIPT_HEADERS);
}

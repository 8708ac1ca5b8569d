import { readFile } from "node:fs/promises";
import { compress } from "hono/compress";
import { routes } from "../routes";
import { SCRIPT_HEADERS } from "./tracker";

let script: Promise<string> | undefined;

/** The build bundles lib/snippet into a file beside the server's own bundle. */
export const snippet = routes().get("/tracker/portrait.js", compress(), async (c) => {
  script ??= readFile(new URL("snippet.js", import.meta.url), "utf8");
  return c.body(await script, 200, SCRIPT_HEADERS);
});

import sql from "sql-template-tag";
import { resolveCondition } from "@/lib/conditions/resolve";
import { BUILT_IN_CONDITION_TYPES } from "@/lib/conditions/types";
import { profilesWhere } from "@/lib/db/conditions/compile";
import { waitForImport } from "@/lib/services/imports/jobs";
import { openTestPortrait } from "../portrait";
import { shopOn } from "../shop";

/** A Portrait with shorthand for importing and exporting through its API. */
export async function openImporter() {
  const opened = await openTestPortrait();
  const { app, adminHeaders: headers, portrait, clock } = opened;
  const send = (method: string, path: string, body?: BodyInit | Uint8Array) =>
    app.request(path, { method, headers, body });

  async function call(method: string, path: string, json?: unknown) {
    const response = await send(method, path, json === undefined ? undefined : JSON.stringify(json));
    const text = await response.text();
    if (!response.ok) throw new Error(`${response.status} ${text}`);
    return text ? JSON.parse(text) : undefined;
  }

  return {
    ...shopOn(opened),
    send,
    call,
    /** The answer's body, with its HTTP status as `code`. */
    async importFile(content: string | Uint8Array, options: Record<string, string> = {}) {
      const response = await send("POST", `/api/imports?${new URLSearchParams({ wait: "true", ...options })}`, content);
      return { code: response.status, ...(await response.json()) };
    },
    /** Runs an import that was started to its end, and returns its report. */
    async finish(id: string) {
      await waitForImport(portrait, id);
      return call("GET", `/api/imports/${id}`);
    },
    async count(condition: unknown = { type: "matchAllCondition", parameterValues: {} }): Promise<number> {
      const node = resolveCondition(condition, "segment", BUILT_IN_CONDITION_TYPES);
      const { from, where } = profilesWhere(node, { now: clock.now(), timeZone: "UTC" });
      const [{ count }] = await portrait.db.query(sql`SELECT count(*) FROM ${from} WHERE ${where}`);
      return count;
    },
    /** Empties the store of people and imports, which is much quicker than opening another. */
    async clear() {
      await portrait.db.query(sql`
        WITH a AS (DELETE FROM profiles), b AS (DELETE FROM events), c AS (DELETE FROM aliases),
          d AS (DELETE FROM memberships), e AS (DELETE FROM consent_changes) DELETE FROM imports`);
    },
  };
}

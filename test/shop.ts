import sql from "sql-template-tag";
import { onTestFinished } from "vitest";
import { readProfile, readSession } from "@/lib/db/people/read";
import { EVENT_COLUMNS, toEvent } from "@/lib/db/people/rows";
import { parseInput } from "@/lib/model/errors";
import { profileInput } from "@/lib/model/profile";
import { saveDefinition } from "@/lib/services/definitions/save";
import { tick } from "@/lib/services/membership/tick";
import { saveProfile } from "@/lib/services/profiles/save";
import { openTestPortrait } from "./portrait";

export const PEER_KEY = "a-peer-key-for-tests";
export const AS_PEER = { "X-Unomi-Peer": PEER_KEY };

export const action = (type, parameterValues = {}) => ({ type, parameterValues });
export const count = (propertyName) => action("incrementPropertyAction", { propertyName });
export const set = (setPropertyName, setPropertyValue, more = {}) =>
  action("setPropertyAction", { setPropertyName, setPropertyValue, ...more });

export const event = (eventType, properties = {}, more = {}) => ({ eventType, scope: "shop", properties, ...more });
export const view = (pagePath = "/") =>
  event("view", {}, { target: { itemType: "page", itemId: pagePath, properties: { pageInfo: { pagePath } } } });
export const login = (email, more = {}) =>
  event("login", {}, { target: { itemType: "user", itemId: "account", properties: { email, ...more } } });

/** The verbs of a story about one site, on an open test Portrait. */
export function shopOn(opened) {
  const { portrait, app, clock } = opened;
  const { db } = portrait;
  const save = (kind, id, { metadata, ...fields } = {}, options = {}) =>
    saveDefinition(portrait, kind, { metadata: { id, ...metadata }, ...fields }, options);

  const post = (path, body, headers = {}) =>
    app.request(path, { method: "POST", body: typeof body === "string" ? body : JSON.stringify(body), headers });

  async function context(body, headers = AS_PEER, query = "") {
    const response = await post(`/context.json${query}`, { source: { scope: "shop" }, ...body }, headers);
    if (response.status !== 200) throw new Error(`${response.status} ${await response.text()}`);
    return response.json();
  }

  return {
    ...opened,
    save,
    post,
    context,
    saveSegment: (id, condition, options) => save("segment", id, { condition }, options),
    saveRule: (id, condition, actions, more = {}) => save("rule", id, { condition, actions, ...more }),
    saveProfile: (itemId, properties = {}, more = {}) =>
      saveProfile(portrait, parseInput(profileInput, { itemId, properties, ...more })),
    /** As a server would, in a session named after the profile. */
    track: (profileId, ...events) => context({ profileId, sessionId: `${profileId}-visit`, events }),
    profile: (id) => readProfile(db, id),
    session: (id) => readSession(db, id),
    propertiesOf: async (id) => (await readProfile(db, id))?.properties,
    segmentsOf: async (id) => (await readProfile(db, id))?.segments,
    eventsOf: async (id) =>
      (await db.query(sql`SELECT ${EVENT_COLUMNS} FROM events e WHERE profile_id = ${id} ORDER BY time_stamp, id`)).map(
        toEvent,
      ),
    async advanceClock(duration) {
      await tick(portrait);
      clock.advance(duration);
      await tick(portrait);
    },
  };
}

/** A Portrait of its own for the current test. */
export async function openShop(options = {}) {
  const opened = await openTestPortrait({ ...options, settings: { peerKey: PEER_KEY, ...options.settings } });
  onTestFinished(() => opened.close());
  return shopOn(opened);
}

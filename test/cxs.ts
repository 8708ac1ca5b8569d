import { expect } from "vitest";
import { openTestPortrait } from "./portrait";

const PEER_KEY = "peer-key-for-tests";

/** A Portrait of its own, and a client of its /cxs routes. A path that starts with /api is left as it is. */
export async function openCxs(options = {}) {
  const opened = await openTestPortrait({ settings: { peerKey: PEER_KEY }, ...options });

  async function send(method, path, body = undefined, headers = {}) {
    const response = await opened.app.request(path.startsWith("/api/") ? path : `/cxs${path}`, {
      method,
      headers: { ...opened.adminHeaders, "X-Unomi-Peer": PEER_KEY, ...headers },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = text !== "" && response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  /** Gives the body of a 200, and undefined for a 204. Any other status fails the test. */
  const succeeding =
    (method) =>
    async (path, body = undefined, headers = {}) => {
      const answer = await send(method, path, body, headers);
      expect([200, 204], `${method} ${path}: ${JSON.stringify(answer.body)}`).toContain(answer.status);
      return answer.status === 204 ? undefined : answer.body;
    };
  const post = succeeding("POST");

  return {
    ...opened,
    send,
    get: succeeding("GET"),
    post,
    put: succeeding("PUT"),
    delete: succeeding("DELETE"),
    /** The field that a 400 names. */
    async refusal(method, path, body = undefined) {
      const answer = await send(method, path, body);
      expect(answer.status, JSON.stringify(answer.body)).toBe(400);
      return answer.body.field;
    },
    /** Sends events as a peer would. They are of the scope "shop" unless they say otherwise. */
    track(profileId, sessionId, ...events) {
      const source = { itemId: "shop", itemType: "site", scope: "shop" };
      return post("/context.json", {
        profileId,
        sessionId,
        source,
        events: events.map((event) => ({ scope: "shop", ...event })),
      });
    },
  };
}

export const idsOf = (page) => (page.list ?? page).map((item) => item.itemId ?? item.id);

export const pageView = (pagePath, pageInfo = {}) => ({
  eventType: "view",
  target: { itemId: pagePath, itemType: "page", properties: { pageInfo: { pagePath, ...pageInfo } } },
});

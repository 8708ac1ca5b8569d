import { expect } from "@playwright/test";

export const SCOPE = "digitall";

export const condition = (type, parameterValues = {}) => ({ type, parameterValues });

/** One session of a visitor with no credentials, who is new unless their cookie names a profile. */
export async function visit(
  server,
  events,
  { scope = SCOPE, profileId = "", userAgent = "Mozilla/5.0 (Windows NT 10.0) Firefox/130.0" } = {},
) {
  const response = await fetch(`${server.url}/cxs/context.json`, {
    method: "POST",
    headers: {
      "Content-Type": "application/json",
      "User-Agent": userAgent,
      ...(profileId && { Cookie: `context-profile-id=${profileId}` }),
    },
    body: JSON.stringify({
      sessionId: crypto.randomUUID(),
      source: { itemType: "site", itemId: scope, scope },
      events: events.map((event) => ({ ...event, scope })),
    }),
  });
  expect(response.status).toBe(200);
}

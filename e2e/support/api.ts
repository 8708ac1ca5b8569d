import { ADMIN } from "./server";

const AUTHORIZATION = `Basic ${btoa(`${ADMIN.username}:${ADMIN.password}`)}`;

/** Calls the API as the administrator. A string or bytes is sent as it is, anything else as JSON. Failure throws. */
export function apiAt(url: string) {
  const call = (method: string) => async (path: string, body?: unknown) => {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const response = await fetch(url + path, {
      method,
      headers: { Authorization: AUTHORIZATION, ...(!isRaw && { "Content-Type": "application/json" }) },
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return text && response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : text;
  };
  return { get: call("GET"), post: call("POST"), put: call("PUT"), patch: call("PATCH"), delete: call("DELETE") };
}

export type Api = ReturnType<typeof apiAt>;

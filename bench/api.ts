import { ADMIN } from "./processes";

export interface Address {
  url: string;
  /** As `user:password`. */
  account?: string;
}

export async function request({ url, account }: Address, path: string, init: RequestInit = {}): Promise<Response> {
  const credentials = Buffer.from(account ?? `${ADMIN.user}:${ADMIN.password}`).toString("base64");
  const headers = { Authorization: `Basic ${credentials}`, "Content-Type": "application/json", ...init.headers };
  const response = await fetch(url + path, { ...init, headers });
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
  return response;
}

/** A GET, or with a body a POST. */
export async function call<Answer = unknown>(server: Address, path: string, body?: unknown): Promise<Answer> {
  const response = await request(
    server,
    path,
    body === undefined ? {} : { method: "POST", body: JSON.stringify(body) },
  );
  return JSON.parse((await response.text()) || "null");
}

import type { Context } from "hono";
import { getCookie } from "hono/cookie";
import { MAX_VISITOR_BODY_BYTES, visitorId, visitorQuery } from "@/lib/model/context";
import { parseInput, within } from "@/lib/model/errors";
import { parseJson, storableText } from "@/lib/model/json";
import { isPeerKey } from "@/lib/services/accounts/api-keys";
import { isAllowed } from "@/lib/services/accounts/permissions";
import type { Caller } from "@/lib/services/tracking/arrive";
import { actorOf } from "../access";
import { callerAddress, isOverTls } from "../caller";
import { readJson } from "../input";
import type { Env } from "../routes";

/** A GET carries its request in `payload`, or carries none. */
export async function payloadOf(c: Context<Env>): Promise<unknown> {
  if (c.req.method === "POST") return readJson(c, MAX_VISITOR_BODY_BYTES);
  const payload = c.req.query("payload");
  return payload ? within(["payload"], () => parseJson(payload)) : undefined;
}

function cookieProfileId(c: Context<Env>): string | undefined {
  const { name } = c.get("portrait").settings.profileCookie;
  return within([name], () => parseInput(visitorId, getCookie(c, name)));
}

async function isTrusted(c: Context<Env>): Promise<boolean> {
  if (await isPeerKey(c.get("portrait"), c.req.header("x-unomi-peer"))) return true;
  // Only credentials sent on purpose count: a marketer who is signed in and browses their own site is a visitor.
  const actor = c.req.header("authorization") ? await actorOf(c) : undefined;
  return actor !== undefined && isAllowed(actor, "profiles:write");
}

/** A rule could otherwise copy these into a profile. */
const SECRET_HEADERS = ["authorization", "cookie", "x-unomi-peer"];

export async function callerOf(c: Context<Env>): Promise<Caller> {
  const trusted = await isTrusted(c);
  const text = (value: string | undefined) => (value === undefined ? undefined : storableText(value));
  return {
    query: parseInput(visitorQuery, c.req.query()),
    cookieProfileId: cookieProfileId(c),
    isTrusted: trusted,
    request: {
      header: (name) => (SECRET_HEADERS.includes(name.toLowerCase()) ? undefined : text(c.req.header(name))),
      parameter: (name) => text(c.req.query(name)),
      // A server that relays a visitor's events may say where the visitor is.
      location: () => c.get("portrait").locate((trusted && c.req.query("remoteAddr")) || callerAddress(c)),
    },
  };
}

export function setProfileCookie(c: Context<Env>, profileId: string): void {
  // An imported id may hold anything. It could not be sent back, and the session still leads to its profile.
  if (!visitorId.safeParse(profileId).success) return;
  const { name, maxAgeSeconds, domain, httpOnly } = c.get("portrait").settings.profileCookie;
  const options = [domain && `Domain=${domain}`, isOverTls(c) && "Secure", httpOnly && "HttpOnly"].filter(Boolean);
  c.header(
    "Set-Cookie",
    [`${name}=${profileId}`, "Path=/", `Max-Age=${maxAgeSeconds}`, "SameSite=Lax", ...options].join("; "),
  );
}

import type { Context } from "hono";
import { createMiddleware } from "hono/factory";
import { auth as basicCredentials } from "hono/utils/basic-auth";
import { TooManyRequestsError } from "@/lib/model/errors";
import { actorOfApiKey } from "@/lib/services/accounts/api-keys";
import { actorOfPassword } from "@/lib/services/accounts/basic";
import { type Actor, isAllowed, type Permission } from "@/lib/services/accounts/permissions";
import { actorOfCookie } from "@/lib/services/accounts/sign-ins";
import { auditRequest } from "./audit/requests";
import { callerAddress, isCrossOrigin, isFromPage } from "./caller";
import type { Env } from "./routes";

const bearerKey = (c: Context<Env>) => c.req.header("authorization")?.match(/^Bearer +(.+)/i)?.[1];

async function identify(c: Context<Env>): Promise<Actor | undefined> {
  const { portrait } = c.var;
  const key = bearerKey(c);
  if (key) return actorOfApiKey(portrait, key);
  // A browser adds cookies and a remembered password by itself, whichever page asks.
  if (isCrossOrigin(c)) return undefined;

  const signedIn = await actorOfCookie(portrait, c.req.header("cookie") ?? "");
  if (signedIn) return signedIn;
  const credentials = basicCredentials(c.req.raw);
  return credentials && actorOfPassword(portrait, credentials, callerAddress(c) ?? "");
}

/** The account that the request's credentials belong to, if any. */
export const actorOf = (c: Context<Env>): Promise<Actor | undefined> =>
  identify(c).catch((error) => {
    if (error instanceof TooManyRequestsError) return undefined;
    throw error;
  });

const CROSS_ORIGIN = { errorMessage: "A page of another origin cannot use your sign-in or password. Send an API key." };

export const sameOrigin = createMiddleware<Env>(async (c, next) =>
  isCrossOrigin(c) ? c.json(CROSS_ORIGIN, 403) : next(),
);

function refuse(c: Context<Env>) {
  const sentCredentials = Boolean(c.req.header("authorization") ?? c.req.header("cookie"));
  if (sentCredentials && !bearerKey(c) && isCrossOrigin(c)) return c.json(CROSS_ORIGIN, 403);
  // Some scripts send their password only when challenged. In a page, a challenge would open the browser's own dialog.
  if (!isFromPage(c)) c.header("WWW-Authenticate", 'Basic realm="Portrait", charset="UTF-8"');
  const errorMessage = c.req.header("authorization") ? "These credentials are wrong" : "Sign in, or send credentials";
  return c.json({ errorMessage }, 401);
}

export const authenticate = createMiddleware<Env>(async (c, next) => {
  const actor = await identify(c);
  if (!actor) return refuse(c);
  c.set("actor", actor);
  await next();
  c.header("X-Content-Type-Options", "nosniff");
  c.header("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
  if (!c.res.headers.has("Cache-Control")) c.header("Cache-Control", "no-store");
});

export const lacking = (c: Context<Env>, permission: Permission) =>
  c.json({ errorMessage: `The role ${c.var.actor.role} lacks the permission ${permission}` }, 403);

/** Checks a permission and audits its use. The check carries it, so that the route table shows what each route needs. */
export function can(permission: Permission) {
  const check = createMiddleware<Env>(async (c, next) => {
    const { actor } = c.var;
    if (isAllowed(actor, permission)) return auditRequest(c, permission, next);
    return lacking(c, permission);
  });
  Object.assign(check, { permission });
  return check;
}

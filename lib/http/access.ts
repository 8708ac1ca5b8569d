import type { Context } from "hono";
import { createMiddleware } from "hono/factory";
import { auth as basicCredentials } from "hono/utils/basic-auth";
import { actorOfApiKey } from "@/lib/services/accounts/api-keys";
import { actorOfPassword } from "@/lib/services/accounts/basic";
import { TooManyTriesError } from "@/lib/services/accounts/guessing";
import { type Actor, isAllowed, type Permission } from "@/lib/services/accounts/permissions";
import { actorOfCookie } from "@/lib/services/accounts/sign-ins";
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
    if (error instanceof TooManyTriesError) return undefined;
    throw error;
  });

/** Answers 429 for a caller who must wait before trying another password, and throws any other error on. */
export function askToWait(c: Context<Env>, error: unknown) {
  if (!(error instanceof TooManyTriesError)) throw error;
  return c.json({ errorMessage: error.message }, 429, { "Retry-After": String(error.waitSeconds) });
}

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
  let actor: Actor | undefined;
  try {
    actor = await identify(c);
  } catch (error) {
    return askToWait(c, error);
  }
  if (!actor) return refuse(c);
  c.set("actor", actor);
  await next();
  c.header("X-Content-Type-Options", "nosniff");
  if (!c.res.headers.has("Cache-Control")) c.header("Cache-Control", "no-store");
});

/** The check carries its permission, so that the route table shows what each route needs. */
export function can(permission: Permission) {
  const check = createMiddleware<Env>(async (c, next) => {
    const { actor } = c.var;
    if (isAllowed(actor, permission)) return next();
    return c.json({ errorMessage: `The role ${actor.role} lacks the permission ${permission}` }, 403);
  });
  Object.assign(check, { permission });
  return check;
}

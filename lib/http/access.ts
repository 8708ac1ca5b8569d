import type { Context } from "hono";
import { createMiddleware } from "hono/factory";
import { actorOfApiKey } from "@/lib/services/accounts/api-keys";
import type { Actor, Permission } from "@/lib/services/accounts/permissions";
import type { Env } from "./routes";

/** The account that the request's credentials belong to, if any. */
export async function actorOf(c: Context<Env>): Promise<Actor | undefined> {
  const key = c.req.header("authorization")?.match(/^Bearer (.+)/i)?.[1];
  return key ? actorOfApiKey(c.var.portrait, key) : undefined;
}

export const authenticate = createMiddleware<Env>(async (c, next) => {
  const actor = await actorOf(c);
  if (!actor) return c.json({ errorMessage: "Sign in, or send credentials" }, 401);
  c.set("actor", actor);
  await next();
});

export const can = (_permission: Permission) => createMiddleware<Env>((_c, next) => next());

import type { Context } from "hono";
import { signIn, signInSchema, signOut } from "@/lib/services/accounts/sign-ins";
import { type Credentials, completeSetup, isSetupNeeded, setupSchema } from "@/lib/services/accounts/users";
import { checkHealth } from "@/lib/services/health";
import { askToWait, sameOrigin } from "../access";
import { callerAddress, isOverTls } from "../caller";
import { jsonBody } from "../input";
import { type Env, routes } from "../routes";

function setCookies(c: Context<Env>, cookies: string[]) {
  for (const cookie of cookies) c.header("Set-Cookie", isOverTls(c) ? `${cookie}; Secure` : cookie, { append: true });
  return c.json({ ok: true }, 200);
}

async function respondToSignIn(c: Context<Env>, { username, password }: Credentials) {
  try {
    const cookies = await signIn(c.var.portrait, { username, password }, callerAddress(c) ?? "");
    return cookies ? setCookies(c, cookies) : c.json({ errorMessage: "The user name or password is wrong" }, 401);
  } catch (error) {
    return askToWait(c, error);
  }
}

/** The routes of /api that need no credentials. */
export const open = routes()
  .get("/health", async (c) => c.json(await checkHealth(c.var.portrait)))
  .get("/setup", async (c) => c.json({ needed: await isSetupNeeded(c.var.portrait) }))
  .post("/setup", sameOrigin, jsonBody(setupSchema), async (c) => {
    await completeSetup(c.var.portrait, c.req.valid("json"));
    return respondToSignIn(c, c.req.valid("json"));
  })
  .post("/sign-in", sameOrigin, jsonBody(signInSchema), (c) => respondToSignIn(c, c.req.valid("json")))
  .post("/sign-out", sameOrigin, async (c) =>
    setCookies(c, await signOut(c.var.portrait, c.req.header("cookie") ?? "")),
  );

export type OpenApi = typeof open;

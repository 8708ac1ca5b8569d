import type { Context } from "hono";
import { signIn } from "@/lib/services/accounts/sign-ins";
import type { Credentials } from "@/lib/services/accounts/users";
import { callerAddress, isOverTls, ownOrigin } from "./caller";
import type { Env } from "./routes";

export function setCookies(c: Context<Env>, cookies: string[]) {
  for (const cookie of cookies) c.header("Set-Cookie", isOverTls(c) ? `${cookie}; Secure` : cookie, { append: true });
  return c.json({ ok: true }, 200);
}

export async function respondToSignIn(c: Context<Env>, { username, password }: Credentials) {
  const place = { address: callerAddress(c) ?? "", origin: ownOrigin(c) };
  const cookies = await signIn(c.var.portrait, { username, password }, place);
  return cookies ? setCookies(c, cookies) : c.json({ errorMessage: "The user name or password is wrong" }, 401);
}

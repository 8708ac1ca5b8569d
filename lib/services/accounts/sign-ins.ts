import { z } from "zod";
import { tallyAudit } from "../audit/record";
import type { Portrait } from "../portrait";
import { limitGuessing } from "./guessing";
import { type Actor, toActor } from "./permissions";
import { sha256, sharedSecret } from "./secrets";
import { type Credentials, MAX_PASSWORD_LENGTH, MAX_USERNAME_LENGTH } from "./users";

export const signInSchema = z.object({ username: z.string().trim(), password: z.string() });

const COOKIE_START = "portrait-";
const SIGN_IN_SECONDS = 30 * 24 * 3600;

async function createAuth(portrait: Portrait) {
  const [{ betterAuth }, { prismaAdapter }, { username }, secret] = await Promise.all([
    import("better-auth/minimal"),
    import("better-auth/adapters/prisma"),
    import("better-auth/plugins/username"),
    sharedSecret(portrait, "cookies"),
  ]);
  return betterAuth({
    secret,
    // Its own routes are not served, so nothing is ever linked to this address.
    baseURL: "http://portrait.invalid",
    database: prismaAdapter(portrait.db.prisma, { provider: "postgresql" }),
    user: { additionalFields: { role: { type: "string", input: false, required: true } } },
    session: { modelName: "signIn", expiresIn: SIGN_IN_SECONDS, disableSessionRefresh: true },
    account: { modelName: "credential" },
    emailAndPassword: { enabled: true, disableSignUp: true, maxPasswordLength: MAX_PASSWORD_LENGTH },
    plugins: [
      username({ minUsernameLength: 1, maxUsernameLength: MAX_USERNAME_LENGTH, usernameValidator: () => true }),
    ],
    // Cookies ignore the port, so two installations on one host need different names.
    advanced: { cookiePrefix: COOKIE_START + sha256(secret).slice(0, 6), useSecureCookies: false },
    telemetry: { enabled: false },
    logger: { level: "error", log: (_level, message) => portrait.log.error(message) },
  });
}

const auths = new WeakMap<Portrait, Awaited<ReturnType<typeof createAuth>>>();

async function authOf(portrait: Portrait) {
  const auth = auths.get(portrait) ?? (await createAuth(portrait));
  auths.set(portrait, auth);
  return auth.api;
}

/** The caller's IP address, and the origin at which they reach Portrait. */
interface Place {
  address: string;
  origin: string;
}

/** Gives the cookies to set, or undefined when the name or password is wrong. */
export async function signIn(portrait: Portrait, credentials: Credentials, { address, origin }: Place) {
  const auth = await authOf(portrait);
  const cookies = await limitGuessing(portrait, { address, username: credentials.username }, async () => {
    const response = await auth.signInUsername({ body: credentials, asResponse: true });
    if (response.status >= 500) throw new Error(`Signing in failed: ${await response.text()}`);
    return response.ok ? response.headers.getSetCookie() : undefined;
  });
  if (!cookies) return undefined;
  const { name } = await portrait.db.prisma.user.update({
    where: { username: credentials.username.toLowerCase() },
    data: { signedInAt: new Date(portrait.clock.now()), signedInOrigin: origin },
  });
  tallyAudit(portrait, { actor: name, category: "access", action: "Signed in" });
  return cookies;
}

/** Ends the sign-in on the server, and gives the cookies that clear it from the browser. */
export async function signOut(portrait: Portrait, cookie: string): Promise<string[]> {
  const auth = await authOf(portrait);
  const { headers } = await auth.signOut({ headers: new Headers({ cookie }), returnHeaders: true });
  return headers.getSetCookie();
}

export async function actorOfCookie(portrait: Portrait, cookie: string): Promise<Actor | undefined> {
  if (!cookie.includes(COOKIE_START)) return undefined;
  const auth = await authOf(portrait);
  const found = await auth.getSession({ headers: new Headers({ cookie }) });
  return found ? toActor(found.user) : undefined;
}

import { z } from "zod";
import { acceptInvitation, readInvitation } from "@/lib/services/accounts/invitations";
import { completeReset, readResetLink, requestResetLink } from "@/lib/services/accounts/passwords";
import { signInSchema, signOut } from "@/lib/services/accounts/sign-ins";
import { completeSetup, isSetupNeeded, passwordSchema, setupSchema } from "@/lib/services/accounts/users";
import { mailServerOf } from "@/lib/services/deliveries/mail-settings";
import { checkHealth } from "@/lib/services/health";
import { sameOrigin } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";
import { respondToSignIn, setCookies } from "../sign-in";

/** Anyone may call these routes, and none needs more. */
const MAX_OPEN_BODY_BYTES = 10_000;
const smallBody = <Schema extends z.ZodType<object>>(schema: Schema) => jsonBody(schema, MAX_OPEN_BODY_BYTES);

const link = z.object({ token: z.string() });

/** The routes of /api that need no credentials. */
export const open = routes()
  .get("/health", async (c) => c.json(await checkHealth(c.var.portrait)))
  .get("/setup", async (c) => c.json({ needed: await isSetupNeeded(c.var.portrait) }))
  .post("/setup", sameOrigin, smallBody(setupSchema), async (c) => {
    await completeSetup(c.var.portrait, c.req.valid("json"));
    return respondToSignIn(c, c.req.valid("json"));
  })
  .post("/sign-in", sameOrigin, smallBody(signInSchema), (c) => respondToSignIn(c, c.req.valid("json")))
  .post("/sign-out", sameOrigin, async (c) =>
    setCookies(c, await signOut(c.var.portrait, c.req.header("cookie") ?? "")),
  )
  .get("/join", queryParams(link), async (c) =>
    c.json(await readInvitation(c.var.portrait, c.req.valid("query").token)),
  )
  .post("/join", sameOrigin, smallBody(setupSchema), async (c) => {
    const { token, ...credentials } = c.req.valid("json");
    await acceptInvitation(c.var.portrait, token, credentials);
    return respondToSignIn(c, credentials);
  })
  .get("/forgot-password", async (c) => c.json({ canMail: (await mailServerOf(c.var.portrait)) !== undefined }))
  .post("/forgot-password", sameOrigin, smallBody(z.object({ username: z.string().trim() })), async (c) => {
    await requestResetLink(c.var.portrait, c.req.valid("json").username);
    return c.body(null, 204);
  })
  .get("/reset-password", queryParams(link), async (c) =>
    c.json(await readResetLink(c.var.portrait, c.req.valid("query").token)),
  )
  .post("/reset-password", sameOrigin, smallBody(link.extend({ password: passwordSchema })), async (c) => {
    const { token, password } = c.req.valid("json");
    return respondToSignIn(c, { username: await completeReset(c.var.portrait, token, password), password });
  });

export type OpenApi = typeof open;

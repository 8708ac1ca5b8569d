import type { Context } from "hono";
import { createApiKey, listApiKeys, newApiKeySchema, revokeApiKey } from "@/lib/services/accounts/api-keys";
import {
  changeEmail,
  changePassword,
  describeAccount,
  emailChangeSchema,
  passwordChangeSchema,
} from "@/lib/services/accounts/own-account";
import { can } from "../access";
import { callerAddress } from "../caller";
import { jsonBody } from "../input";
import { type Env, routes } from "../routes";
import { respondToSignIn } from "../sign-in";

const askerOf = (c: Context<Env>) => ({ actor: c.var.actor, address: callerAddress(c) ?? "" });

export const account = routes()
  .get("/", can("account:own"), async (c) => c.json(await describeAccount(c.var.portrait, c.var.actor)))
  .put("/password", can("account:own"), jsonBody(passwordChangeSchema), async (c) => {
    const change = c.req.valid("json");
    const username = await changePassword(c.var.portrait, askerOf(c), change);
    return respondToSignIn(c, { username, password: change.password });
  })
  .put("/email", can("account:own"), jsonBody(emailChangeSchema), async (c) => {
    await changeEmail(c.var.portrait, askerOf(c), c.req.valid("json"));
    return c.body(null, 204);
  });

export const keys = routes()
  .get("/", can("workspace:manage"), async (c) => c.json(await listApiKeys(c.var.portrait)))
  .post("/", can("workspace:manage"), jsonBody(newApiKeySchema), async (c) =>
    c.json(await createApiKey(c.var.portrait, c.req.valid("json"), c.var.actor.name), 201),
  )
  .delete("/:id", can("workspace:manage"), async (c) => {
    await revokeApiKey(c.var.portrait, c.req.param("id"), c.var.actor.name);
    return c.body(null, 204);
  });

import { createApiKey, listApiKeys, newApiKeySchema, revokeApiKey } from "@/lib/services/accounts/api-keys";
import { permissionsOf } from "@/lib/services/accounts/permissions";
import { can } from "../access";
import { jsonBody } from "../input";
import { routes } from "../routes";

export const account = routes().get("/", can("account:own"), (c) =>
  c.json({ ...c.var.actor, permissions: permissionsOf(c.var.actor) }),
);

export const keys = routes()
  .get("/", can("workspace:manage"), async (c) => c.json(await listApiKeys(c.var.portrait)))
  .post("/", can("workspace:manage"), jsonBody(newApiKeySchema), async (c) =>
    c.json(await createApiKey(c.var.portrait, c.req.valid("json")), 201),
  )
  .delete("/:id", can("workspace:manage"), async (c) => {
    await revokeApiKey(c.var.portrait, c.req.param("id"));
    return c.body(null, 204);
  });

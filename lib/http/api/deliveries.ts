import { z } from "zod";
import { deliveryQuerySchema, listDeliveries, retryDelivery, retryFailed } from "@/lib/services/deliveries/log";
import { signingSecret } from "@/lib/services/deliveries/signature";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

export const deliveries = routes()
  .get("/", can("profiles:read"), queryParams(deliveryQuerySchema), async (c) =>
    c.json(await listDeliveries(c.var.portrait, c.req.valid("query"))),
  )
  .get("/signing-secret", can("workspace:manage"), async (c) => c.json({ secret: await signingSecret(c.var.portrait) }))
  .post("/retry", can("definitions:write"), jsonBody(z.object({ ruleId: z.string() })), async (c) =>
    c.json(await retryFailed(c.var.portrait, c.req.valid("json"))),
  )
  .post("/:id/retry", can("definitions:write"), async (c) =>
    c.json(await retryDelivery(c.var.portrait, c.req.param("id"))),
  );

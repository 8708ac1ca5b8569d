import { bulkRequest, listBulkChanges, startBulkChange, stopBulkChange } from "@/lib/services/editing/bulk";
import { can } from "../access";
import { jsonBody } from "../input";
import { routes } from "../routes";

export const bulkChanges = routes()
  .get("/", can("profiles:read"), async (c) => c.json(await listBulkChanges(c.var.portrait)))
  .post("/", can("profiles:write"), jsonBody(bulkRequest), async (c) =>
    c.json(await startBulkChange(c.var.portrait, c.req.valid("json"), c.var.actor), 202),
  )
  .delete("/:id", can("profiles:write"), async (c) => {
    await stopBulkChange(c.var.portrait, c.req.param("id"));
    return c.body(null, 204);
  });

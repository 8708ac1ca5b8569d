import { auditQuery, listAudit } from "@/lib/services/audit/read";
import { can } from "../access";
import { queryParams } from "../input";
import { routes } from "../routes";

export const audit = routes().get("/", can("workspace:manage"), queryParams(auditQuery), async (c) =>
  c.json(await listAudit(c.var.portrait, c.req.valid("query"))),
);

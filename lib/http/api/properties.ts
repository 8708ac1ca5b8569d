import { readPropertyTypes, readPropertyUses } from "@/lib/services/browse/property-uses";
import { can } from "../access";
import { routes } from "../routes";

export const properties = routes()
  .get("/types", can("definitions:read"), async (c) => c.json(await readPropertyTypes(c.var.portrait)))
  .get("/uses", can("definitions:read"), async (c) => c.json(await readPropertyUses(c.var.portrait)));

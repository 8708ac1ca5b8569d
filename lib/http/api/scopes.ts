import { listScopes } from "@/lib/services/browse/scopes";
import { can } from "../access";
import { routes } from "../routes";

export const scopes = routes().get("/", can("definitions:read"), async (c) => c.json(await listScopes(c.var.portrait)));

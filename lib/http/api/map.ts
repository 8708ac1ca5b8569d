import { readMap } from "@/lib/services/map/graph";
import { can } from "../access";
import { routes } from "../routes";

export const map = routes().get("/", can("definitions:read"), async (c) => c.json(await readMap(c.var.portrait)));

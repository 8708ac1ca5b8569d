import { readListSizes } from "@/lib/services/browse/lists";
import { can } from "../access";
import { routes } from "../routes";

export const lists = routes().get("/sizes", can("profiles:read"), async (c) =>
  c.json(await readListSizes(c.var.portrait, c.req.raw.signal)),
);

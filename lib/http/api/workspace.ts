import { readWorkspace } from "@/lib/services/workspace/read";
import { can } from "../access";
import { routes } from "../routes";

export const workspace = routes().get("/", can("definitions:read"), async (c) =>
  c.json(await readWorkspace(c.var.portrait)),
);

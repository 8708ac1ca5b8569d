import { overviewQuery, readOverview } from "@/lib/services/browse/overview";
import { can } from "../access";
import { queryParams } from "../input";
import { routes } from "../routes";

export const overview = routes().get("/", can("profiles:read"), queryParams(overviewQuery), async (c) =>
  c.json(await readOverview(c.var.portrait, c.req.valid("query"), c.req.raw.signal)),
);

import { z } from "zod";
import { figuresRequest, rehearsalRequest, reportFilter } from "@/lib/model/report-request";
import { rehearseGoal } from "@/lib/services/goals/rehearsal";
import { goalFigures, goalResults } from "@/lib/services/goals/report";
import { splitGoal } from "@/lib/services/goals/split";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

const splitQuery = reportFilter.extend({
  item: z.enum(["session", "profile"]),
  path: z.string(),
  type: z.enum(["text", "number", "date"]).default("text"),
});

export const goals = routes()
  .post("/rehearsal", can("profiles:read"), jsonBody(rehearsalRequest), async (c) =>
    c.json(await rehearseGoal(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/figures", can("profiles:read"), jsonBody(figuresRequest), async (c) => {
    const { ids, ...filter } = c.req.valid("json");
    return c.json(await goalFigures(c.var.portrait, ids, filter, c.req.raw.signal));
  })
  .get("/:id/report", can("profiles:read"), queryParams(reportFilter), async (c) =>
    c.json(await goalResults(c.var.portrait, c.req.param("id"), c.req.valid("query"), c.req.raw.signal)),
  )
  .get("/:id/split", can("profiles:read"), queryParams(splitQuery), async (c) =>
    c.json(await splitGoal(c.var.portrait, c.req.param("id"), c.req.valid("query"), c.req.raw.signal)),
  );

import { figuresRequest, rehearsalRequest, reportFilter } from "@/lib/model/report-request";
import { campaignFigures, campaignResults } from "@/lib/services/campaigns/report";
import { rehearseCampaign } from "@/lib/services/goals/rehearsal";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

export const campaigns = routes()
  .post("/rehearsal", can("profiles:read"), jsonBody(rehearsalRequest), async (c) =>
    c.json(await rehearseCampaign(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/figures", can("profiles:read"), jsonBody(figuresRequest), async (c) => {
    const { ids, ...filter } = c.req.valid("json");
    return c.json(await campaignFigures(c.var.portrait, ids, filter, c.req.raw.signal));
  })
  .get("/:id/report", can("profiles:read"), queryParams(reportFilter), async (c) =>
    c.json(await campaignResults(c.var.portrait, c.req.param("id"), c.req.valid("query"), c.req.raw.signal)),
  );

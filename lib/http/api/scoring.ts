import { z } from "zod";
import { identifier } from "@/lib/model/item";
import { previewScores, rankPeople, summarisePlans } from "@/lib/services/scoring/scores";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

const draft = z.object({
  planId: identifier.optional(),
  elements: z.array(z.object({ condition: z.unknown().optional(), value: z.int().min(-1e6).max(1e6) })).max(200),
});

const page = z.object({
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(1).max(200).default(50),
});

export const scoring = routes()
  .post("/preview", can("profiles:read"), jsonBody(draft), async (c) =>
    c.json(await previewScores(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/figures", can("profiles:read"), jsonBody(z.object({ ids: z.array(identifier).max(200) })), async (c) =>
    c.json(await summarisePlans(c.var.portrait, c.req.valid("json").ids, c.req.raw.signal)),
  )
  .get("/:id/people", can("profiles:read"), queryParams(page), async (c) =>
    c.json(await rankPeople(c.var.portrait, c.req.param("id"), c.req.valid("query"), c.req.raw.signal)),
  );

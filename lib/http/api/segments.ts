import { z } from "zod";
import { identifier } from "@/lib/model/item";
import { findCandidates } from "@/lib/services/segments/explain";
import { breakdownOf, overlapOf, sizesByDay } from "@/lib/services/segments/insights";
import { previewDraft, previewPeople } from "@/lib/services/segments/preview";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

const draft = z.object({ condition: z.unknown().optional(), segmentId: identifier.optional() });

const peopleBody = draft.extend({
  which: z.enum(["matches", "joins", "leaves"]).default("matches"),
  offset: z.int().min(0).default(0),
  limit: z.int().min(1).max(200).default(20),
});

const sizesBody = z.object({ ids: z.array(identifier).max(200), days: z.int().min(1).max(366).default(30) });

const breakdownQuery = z.object({ path: z.string(), type: z.enum(["text", "number", "date"]).default("text") });

export const segments = routes()
  .post("/preview", can("profiles:read"), jsonBody(draft.extend({ estimate: z.boolean().default(false) })), async (c) =>
    c.json(await previewDraft(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/preview/people", can("profiles:read"), jsonBody(peopleBody), async (c) =>
    c.json(await previewPeople(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .get("/candidates", can("profiles:read"), queryParams(z.object({ search: z.string().max(255) })), async (c) =>
    c.json(await findCandidates(c.var.portrait, c.req.valid("query").search, c.req.raw.signal)),
  )
  .post("/sizes", can("profiles:read"), jsonBody(sizesBody), async (c) =>
    c.json(await sizesByDay(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .get("/:id/overlap", can("profiles:read"), async (c) =>
    c.json(await overlapOf(c.var.portrait, c.req.param("id"), c.req.raw.signal)),
  )
  .get("/:id/breakdown", can("profiles:read"), queryParams(breakdownQuery), async (c) =>
    c.json(await breakdownOf(c.var.portrait, c.req.param("id"), c.req.valid("query"), c.req.raw.signal)),
  );

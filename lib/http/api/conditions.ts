import { z } from "zod";
import { ITEMS } from "@/lib/conditions/vocabulary";
import { identifier } from "@/lib/model/item";
import { explainCondition } from "@/lib/services/segments/explain";
import { readVocabulary, suggestValues } from "@/lib/services/vocabulary/read";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

const valuesQuery = z.object({
  item: z.enum(ITEMS),
  path: z.string(),
  eventType: z.string().optional(),
  search: z.string().default(""),
  limit: z.coerce.number().int().min(1).max(200).default(30),
});

const explainBody = z.union(
  [
    z.object({ condition: z.unknown(), profileId: identifier }),
    z.object({ condition: z.unknown(), personaId: identifier }),
  ],
  "Expected a condition, and a profileId or a personaId",
);

export const conditions = routes()
  .get("/vocabulary", can("definitions:read"), async (c) => c.json(await readVocabulary(c.var.portrait)))
  .get("/values", can("profiles:read"), queryParams(valuesQuery), async (c) =>
    c.json(await suggestValues(c.var.portrait, c.req.valid("query"), c.req.raw.signal)),
  )
  .post("/explain", can("profiles:read"), jsonBody(explainBody), async (c) => {
    const { condition, ...someone } = c.req.valid("json");
    return c.json(await explainCondition(c.var.portrait, condition, someone));
  });

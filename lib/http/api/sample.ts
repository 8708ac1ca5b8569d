import { loadSample, removeSample, sampleOptions, sampleStatus } from "@/lib/services/sample/sample";
import { shelves, shopVisit, takeStep } from "@/lib/services/sample/visit";
import { can } from "../access";
import { jsonBody } from "../input";
import { routes } from "../routes";

export const sample = routes()
  .get("/", can("definitions:read"), async (c) => c.json(await sampleStatus(c.var.portrait)))
  .post("/", can("definitions:write"), jsonBody(sampleOptions), async (c) =>
    c.json(await loadSample(c.var.portrait, c.req.valid("json")), 202),
  )
  .delete("/", can("definitions:write"), async (c) => c.json(await removeSample(c.var.portrait), 202))
  .get("/shelves", can("definitions:read"), (c) => c.json(shelves()))
  .post("/steps", can("profiles:write"), jsonBody(shopVisit), async (c) =>
    c.json(await takeStep(c.var.portrait, c.var.actor, c.req.valid("json"), c.req.header("user-agent"))),
  );

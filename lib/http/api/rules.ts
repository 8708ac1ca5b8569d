import { z } from "zod";
import { properties, storableText } from "@/lib/model/json";
import { periodField } from "@/lib/services/browse/periods";
import { listRuns, readActivity, readRuleFigures, runsQuery } from "@/lib/services/rules/activity";
import { checkActions } from "@/lib/services/rules/draft-rule";
import { previewMail, previewRequest, sendTest, testRequest } from "@/lib/services/rules/messages";
import { rehearsalRequest, rehearseRule } from "@/lib/services/rules/rehearsal";
import { readExamples, trialRequest, tryRule } from "@/lib/services/rules/trial";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

const draft = z.object({ rule: properties });

/** What the rule editor needs besides /api/definitions. A POST here takes a draft and stores nothing. */
export const rules = routes()
  .get("/figures", can("definitions:read"), async (c) => c.json(await readRuleFigures(c.var.portrait)))
  .post("/check", can("definitions:read"), jsonBody(draft), async (c) =>
    c.json(await checkActions(c.var.portrait, c.req.valid("json").rule)),
  )
  .post("/rehearsal", can("profiles:read"), jsonBody(rehearsalRequest), async (c) =>
    c.json(await rehearseRule(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/examples", can("profiles:read"), jsonBody(draft), async (c) =>
    c.json(await readExamples(c.var.portrait, c.req.valid("json").rule, c.req.raw.signal)),
  )
  .post("/trial", can("profiles:read"), jsonBody(trialRequest), async (c) =>
    c.json(await tryRule(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/mail-preview", can("profiles:read"), jsonBody(previewRequest), async (c) =>
    c.json(await previewMail(c.var.portrait, c.req.valid("json"))),
  )
  .post("/test-message", can("definitions:write"), jsonBody(testRequest), async (c) =>
    c.json(await sendTest(c.var.portrait, c.req.valid("json"))),
  )
  .get("/:id/activity", can("definitions:read"), queryParams(z.object({ period: periodField })), async (c) =>
    c.json(await readActivity(c.var.portrait, storableText(c.req.param("id")), c.req.valid("query").period)),
  )
  .get("/:id/runs", can("profiles:read"), queryParams(runsQuery), async (c) =>
    c.json(await listRuns(c.var.portrait, storableText(c.req.param("id")), c.req.valid("query"))),
  );

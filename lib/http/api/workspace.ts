import { z } from "zod";
import { momentOf } from "@/lib/services/browse/filter";
import { setTimeZone } from "@/lib/services/definitions/workspace";
import { can } from "../access";
import { jsonBody } from "../input";
import { routes } from "../routes";

export const workspace = routes()
  .get("/", can("definitions:read"), async (c) => c.json({ timeZone: (await momentOf(c.var.portrait)).timeZone }))
  .put("/", can("workspace:manage"), jsonBody(z.strictObject({ timeZone: z.string() })), async (c) => {
    await setTimeZone(c.var.portrait, c.req.valid("json").timeZone);
    return c.json(c.req.valid("json"));
  });

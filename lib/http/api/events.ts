import {
  eventsQuery,
  listEvents,
  listRefusedEvents,
  readTrace,
  readVolume,
  refusedQuery,
  volumeQuery,
} from "@/lib/services/browse/events";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

export const events = routes()
  .post("/search", can("profiles:read"), jsonBody(eventsQuery), async (c) =>
    c.json(await listEvents(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/volume", can("profiles:read"), jsonBody(volumeQuery), async (c) =>
    c.json(await readVolume(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .get("/refused", can("profiles:read"), queryParams(refusedQuery), async (c) =>
    c.json(await listRefusedEvents(c.var.portrait, c.req.valid("query"))),
  )
  .get("/:id/trace", can("profiles:read"), async (c) => c.json(await readTrace(c.var.portrait, c.req.param("id"))));

import { z } from "zod";
import { identifier } from "@/lib/model/item";
import { properties } from "@/lib/model/json";
import { blankProfile } from "@/lib/model/profile";
import { countMatchingPeople, listPeople, peopleFilter, peopleQuery } from "@/lib/services/browse/people";
import {
  listSessions,
  readConsentHistory,
  readIdentity,
  readPerson,
  sessionsQuery,
} from "@/lib/services/browse/person";
import { readTimeline, timelineQuery } from "@/lib/services/browse/timeline";
import { changePeople, changeRequest } from "@/lib/services/editing/change";
import { listProperties } from "@/lib/services/editing/origins";
import { mergePeople, previewMerge, undoMerge } from "@/lib/services/profiles/merge";
import { saveProfile } from "@/lib/services/profiles/save";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

const newPerson = z.strictObject({ properties });
const otherPerson = z.strictObject({ otherId: identifier });

export const profiles = routes()
  .post("/", can("profiles:write"), jsonBody(newPerson), async (c) =>
    c.json(await saveProfile(c.var.portrait, { ...blankProfile(""), itemId: undefined, ...c.req.valid("json") }), 201),
  )
  .post("/search", can("profiles:read"), jsonBody(peopleQuery), async (c) =>
    c.json(await listPeople(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/count", can("profiles:read"), jsonBody(peopleFilter), async (c) =>
    c.json(await countMatchingPeople(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  )
  .post("/changes", can("profiles:write"), jsonBody(changeRequest), async (c) =>
    c.json(await changePeople(c.var.portrait, c.req.valid("json"), c.var.actor)),
  )
  .get("/:id", can("profiles:read"), async (c) => c.json(await readPerson(c.var.portrait, c.req.param("id"))))
  .get("/:id/timeline", can("profiles:read"), queryParams(timelineQuery), async (c) =>
    c.json(await readTimeline(c.var.portrait, c.req.param("id"), c.req.valid("query"))),
  )
  .get("/:id/properties", can("profiles:read"), async (c) =>
    c.json(await listProperties(c.var.portrait, c.req.param("id"))),
  )
  .get("/:id/sessions", can("profiles:read"), queryParams(sessionsQuery), async (c) =>
    c.json(await listSessions(c.var.portrait, c.req.param("id"), c.req.valid("query"))),
  )
  .get("/:id/consents", can("profiles:read"), async (c) =>
    c.json(await readConsentHistory(c.var.portrait, c.req.param("id"))),
  )
  .get("/:id/identity", can("profiles:read"), async (c) =>
    c.json(await readIdentity(c.var.portrait, c.req.param("id"))),
  )
  .get("/:id/merge-preview", can("profiles:read"), queryParams(otherPerson), async (c) =>
    c.json(await previewMerge(c.var.portrait, c.req.param("id"), c.req.valid("query").otherId)),
  )
  .post("/:id/merges", can("profiles:write"), jsonBody(otherPerson), async (c) =>
    c.json(await mergePeople(c.var.portrait, c.req.param("id"), c.req.valid("json").otherId, c.var.actor.name)),
  )
  .post("/:id/merges/:mergeId/undo", can("profiles:write"), async (c) =>
    c.json({ restoredId: await undoMerge(c.var.portrait, c.req.param("id"), c.req.param("mergeId")) }),
  );

import { storableText } from "@/lib/model/json";
import { personaWithSessions } from "@/lib/model/persona";
import {
  createPersona,
  listWithSegments,
  newPersona,
  openPersona,
  updatePersona,
} from "@/lib/services/personas/editing";
import { deletePersona } from "@/lib/services/personas/personas";
import { playAtPersona, playRequest } from "@/lib/services/personas/play";
import { can } from "../access";
import { jsonBody } from "../input";
import { routes } from "../routes";

export const personas = routes()
  .get("/", can("profiles:read"), async (c) => c.json(await listWithSegments(c.var.portrait)))
  .post("/", can("profiles:write"), jsonBody(newPersona), async (c) =>
    c.json(await createPersona(c.var.portrait, c.req.valid("json")), 201),
  )
  .post("/play", can("profiles:read"), jsonBody(playRequest), async (c) =>
    c.json(await playAtPersona(c.var.portrait, c.req.valid("json"))),
  )
  .get("/:id", can("profiles:read"), async (c) =>
    c.json(await openPersona(c.var.portrait, storableText(c.req.param("id")))),
  )
  .put("/:id", can("profiles:write"), jsonBody(personaWithSessions), async (c) =>
    c.json(await updatePersona(c.var.portrait, storableText(c.req.param("id")), c.req.valid("json"))),
  )
  .delete("/:id", can("profiles:write"), async (c) => {
    await deletePersona(c.var.portrait, storableText(c.req.param("id")));
    return c.body(null, 204);
  });

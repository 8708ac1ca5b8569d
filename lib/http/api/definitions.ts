import { z } from "zod";
import { type DefinitionKind, type DefinitionRef, isDefinitionKind } from "@/lib/model/definitions";
import { NotFoundError } from "@/lib/model/errors";
import { properties, storableText } from "@/lib/model/json";
import { listDefinitions, listVersions, openDefinition } from "@/lib/services/library/read";
import {
  createDefinition,
  duplicateDefinition,
  removeDefinition,
  replaceDefinition,
  switchDefinition,
} from "@/lib/services/library/write";
import { can } from "../access";
import { jsonBody, queryParams } from "../input";
import { routes } from "../routes";

function kindOf({ kind }: { kind: string }): DefinitionKind {
  if (!isDefinitionKind(kind)) throw new NotFoundError(`"${kind}" is not a kind of definition`);
  return kind;
}

const refOf = (params: { kind: string; id: string }): DefinitionRef => ({
  kind: kindOf(params),
  id: storableText(params.id),
});

const listQuery = z.object({
  search: z.string().max(255).default(""),
  sort: z.enum(["name", "-name", "changed", "-changed"]).default("name"),
  scope: z.string().optional(),
  hidden: z.stringbool().default(false),
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(1).max(1000).default(50),
});

const createQuery = z.object({ raiseEvents: z.stringbool().default(false) });
const saveQuery = createQuery.extend({ expectedVersion: z.coerce.number().int().min(0).optional() });

export const definitions = routes()
  .get("/:kind", can("definitions:read"), queryParams(listQuery), async (c) =>
    c.json(await listDefinitions(c.var.portrait, kindOf(c.req.param()), c.req.valid("query"))),
  )
  .post("/:kind", can("definitions:write"), queryParams(createQuery), jsonBody(properties), async (c) => {
    const options = { ...c.req.valid("query"), author: c.var.actor.name };
    return c.json(await createDefinition(c.var.portrait, kindOf(c.req.param()), c.req.valid("json"), options), 201);
  })
  .get("/:kind/:id", can("definitions:read"), async (c) =>
    c.json(await openDefinition(c.var.portrait, refOf(c.req.param()))),
  )
  .put("/:kind/:id", can("definitions:write"), queryParams(saveQuery), jsonBody(properties), async (c) => {
    const options = { ...c.req.valid("query"), author: c.var.actor.name };
    return c.json(await replaceDefinition(c.var.portrait, refOf(c.req.param()), c.req.valid("json"), options));
  })
  .patch("/:kind/:id", can("definitions:write"), jsonBody(z.object({ enabled: z.boolean() })), async (c) => {
    const { enabled } = c.req.valid("json");
    return c.json(await switchDefinition(c.var.portrait, refOf(c.req.param()), enabled, { author: c.var.actor.name }));
  })
  .delete("/:kind/:id", can("definitions:write"), async (c) =>
    c.json(await removeDefinition(c.var.portrait, refOf(c.req.param()), { author: c.var.actor.name })),
  )
  .post("/:kind/:id/duplicate", can("definitions:write"), async (c) =>
    c.json(await duplicateDefinition(c.var.portrait, refOf(c.req.param()), { author: c.var.actor.name }), 201),
  )
  .get("/:kind/:id/versions", can("definitions:read"), async (c) =>
    c.json({ versions: await listVersions(c.var.portrait, refOf(c.req.param())) }),
  );

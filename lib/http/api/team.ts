import { z } from "zod";
import { invitationSchema, invite, listInvitations, withdrawInvitation } from "@/lib/services/accounts/invitations";
import { changeRole, listMembers, removeMember } from "@/lib/services/accounts/members";
import { issueResetLink } from "@/lib/services/accounts/passwords";
import { ROLES } from "@/lib/services/accounts/permissions";
import { can } from "../access";
import { ownOrigin } from "../caller";
import { jsonBody } from "../input";
import { routes } from "../routes";

const canManage = can("workspace:manage");

export const team = routes()
  .get("/members", canManage, async (c) => c.json(await listMembers(c.var.portrait)))
  .patch("/members/:id", canManage, jsonBody(z.strictObject({ role: z.enum(ROLES) })), async (c) =>
    c.json(await changeRole(c.var.portrait, c.req.param("id"), c.req.valid("json").role, c.var.actor.name)),
  )
  .delete("/members/:id", canManage, async (c) => {
    await removeMember(c.var.portrait, c.req.param("id"), c.var.actor.name);
    return c.body(null, 204);
  })
  .post("/members/:id/reset-link", canManage, async (c) =>
    c.json(await issueResetLink(c.var.portrait, c.req.param("id"), c.var.actor, ownOrigin(c)), 201),
  )
  .get("/invitations", canManage, async (c) => c.json(await listInvitations(c.var.portrait)))
  .post("/invitations", canManage, jsonBody(invitationSchema), async (c) =>
    c.json(await invite(c.var.portrait, c.req.valid("json"), c.var.actor, ownOrigin(c)), 201),
  )
  .delete("/invitations/:id", canManage, async (c) => {
    await withdrawInvitation(c.var.portrait, c.req.param("id"), c.var.actor.name);
    return c.body(null, 204);
  });

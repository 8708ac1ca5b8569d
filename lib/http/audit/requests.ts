import type { Context, Next } from "hono";
import type { AuditCategory } from "@/lib/model/audit";
import type { Permission } from "@/lib/services/accounts/permissions";
import { recordAudit, tallyAudit } from "@/lib/services/audit/record";
import type { Env } from "../routes";
import { DESCRIPTIONS, type Description, isAuditedByService } from "./descriptions";

const CATEGORIES: Partial<Record<Permission, AuditCategory>> = {
  "definitions:write": "change",
  "profiles:write": "change",
  "workspace:manage": "change",
  "profiles:export": "export",
  "profiles:erase": "erasure",
};

/** What a route that nobody has described is recorded as, so that a new one cannot go unaudited. */
function bareDescription(route: string, permission: Permission): Description | undefined {
  const category = CATEGORIES[permission];
  const onlyReads = route.startsWith("GET ") && category === "change";
  return category && !onlyReads && !isAuditedByService(route) ? { category, action: `Called ${route}` } : undefined;
}

/** Runs the rest of a route, and records it if it succeeded. */
export async function auditRequest(c: Context<Env>, permission: Permission, next: Next): Promise<void> {
  // The route's pattern, never the address, which may name a person.
  const route = `${c.req.method} ${c.req.routePath}`;
  const describe = DESCRIPTIONS[route] ?? bareDescription(route, permission);
  await next();
  if (!describe || !c.res.ok || c.req.method === "HEAD") return;

  const { portrait, actor, audited } = c.var;
  const described = typeof describe === "function" ? await describe(c) : describe;
  const { people, isRoutine, ...note } = { ...described, ...audited };
  const entry = { ...note, actor: actor.name };
  if (isRoutine) return tallyAudit(portrait, entry);
  try {
    await recordAudit(portrait, entry, people);
  } catch (error) {
    // A file has not begun to leave, and must not. Anything else is done, and an error would say that it is not.
    if (entry.category === "export") throw error;
    portrait.log.error({ err: error, entry }, "An entry of the audit log could not be stored");
  }
}

import type { HttpBindings } from "@hono/node-server";
import { Hono } from "hono";
import type { AuditNote } from "@/lib/model/audit";
import type { Actor } from "@/lib/services/accounts/permissions";
import type { Portrait } from "@/lib/services/portrait";

export interface Env {
  /** Present when the request comes straight from the Node server. */
  Bindings: Partial<HttpBindings>;
  Variables: {
    portrait: Portrait;
    actor: Actor;
    /** What only the route's handler knows about it, for the audit log. */
    audited?: Partial<AuditNote>;
  };
}

/** A group of routes. A trailing slash changes nothing. */
export const routes = () => new Hono<Env>({ strict: false });

import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import type { Caller } from "@/lib/services/tracking/arrive";
import {
  reasonToRefuseOrigin,
  reportRefusedOrigin,
  restrictsOrigins,
  type Scoped,
} from "@/lib/services/tracking/origins";
import { limitRate } from "@/lib/services/tracking/rates";
import { callerAddress, isCrossOrigin } from "../caller";
import type { Env } from "../routes";

/** A script tag sends no `Origin`, only the page's address. */
function pageOrigin(c: Context<Env>): string {
  const page = c.req.header("origin") ?? c.req.header("referer") ?? "";
  return URL.canParse(page) ? new URL(page).origin.slice(0, 300) : "null";
}

/** Turns a visitor's request away if it is one too many, or if its scope does not allow its page's origin. */
export function admit(c: Context<Env>, caller: Caller, request: Scoped & { sessionId?: string; profileId?: string }) {
  if (caller.isTrusted) return;
  const portrait = c.get("portrait");
  const visitorId = request.sessionId ?? caller.query.sessionId ?? request.profileId ?? caller.cookieProfileId;
  limitRate(portrait, visitorId, callerAddress(c));

  if (!restrictsOrigins(portrait) || !isCrossOrigin(c)) return;
  const message = reasonToRefuseOrigin(portrait, pageOrigin(c), request);
  if (!message) return;
  reportRefusedOrigin(portrait, message);
  c.header("Access-Control-Allow-Origin", undefined);
  c.header("Access-Control-Allow-Credentials", undefined);
  throw new HTTPException(403, { message });
}

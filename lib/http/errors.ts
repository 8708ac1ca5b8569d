import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import {
  ConflictError,
  formatPointer,
  InputError,
  NotFoundError,
  type Problem,
  TooManyRequestsError,
  UnavailableError,
} from "@/lib/model/errors";
import { checkHealth } from "@/lib/services/health";
import type { Env } from "./routes";

/** The body of every error answer of /cxs and /api. */
export interface ErrorBody {
  errorMessage: string;
  /** The first faulty field. */
  field?: string;
  problems?: readonly Problem[];
  /** What is stored now, after a conflict. */
  current?: unknown;
}

export async function respondToError(error: Error, c: Context<Env>): Promise<Response> {
  const body: ErrorBody = { errorMessage: error.message };
  if (error instanceof InputError) {
    const field = formatPointer(error.problems[0]?.path ?? []) || undefined;
    return c.json({ ...body, field, problems: error.problems }, 400);
  }
  if (error instanceof NotFoundError) return c.json(body, 404);
  if (error instanceof ConflictError) return c.json({ ...body, current: error.current }, 409);
  if (error instanceof TooManyRequestsError) return c.json(body, 429, { "Retry-After": String(error.waitSeconds) });
  if (error instanceof UnavailableError) return c.json(body, 503, { "Retry-After": "1" });
  if (error instanceof HTTPException) return c.json(body, error.status);
  // A lost database shows as any of many errors, so it is asked after directly.
  const outage = await checkHealth(c.var.portrait).then(
    () => undefined,
    (cause: Error) => cause,
  );
  if (outage) return respondToError(outage, c);
  if (!c.req.raw.signal.aborted) {
    c.var.portrait.log.error({ err: error, method: c.req.method, route: c.req.routePath }, "A request failed");
  }
  return c.json({ errorMessage: "Something went wrong on the server; its log has the cause" }, 500);
}

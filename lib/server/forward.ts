import type { Runtime } from "./runtime";

declare global {
  // Next bundles its own copy of whatever a route file imports, so only a global can be shared with the server.
  var portraitRuntime: Pick<Runtime, "fetch"> | undefined;
}

/** Answers a request to one of Next's API routes from the runtime that the server holds. */
export async function forward(request: Request): Promise<Response> {
  const runtime = globalThis.portraitRuntime;
  return runtime
    ? runtime.fetch(request, {})
    : Response.json({ errorMessage: "Start with npm start" }, { status: 503 });
}

import type { IncomingMessage, Server, ServerResponse } from "node:http";
import path from "node:path";
import { contentPolicies } from "./content-policy";
import type { Runtime } from "./runtime";

const OPEN_PATH =
  /^\/(sign-in|setup|join|forgot-password|reset-password|favicon\.ico|(apple-)?icon\.(svg|png))\/?$|^\/_next\/static\//;
const DEVELOPMENT_PATH = /^\/(_next\/|__nextjs)/;

function signInAddress({ pathname, searchParams }: URL): string {
  searchParams.delete("_rsc");
  const next = searchParams.size > 0 ? `${pathname}?${searchParams}` : pathname;
  return next === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ next })}`;
}

/** The status that the API gives this browser: 200 when it is signed in. */
async function accountStatus(runtime: Runtime, { headers: { cookie = "" } }: IncomingMessage): Promise<number> {
  const response = await runtime.fetch(new Request("http://localhost/api/account", { headers: { cookie } }), {});
  return response.status;
}

/** Next prints how long it took to read its configuration, and has no option against it. Warnings still show. */
async function withoutChatter(work: () => Promise<void>): Promise<void> {
  const { log } = console;
  console.log = () => {};
  await work().finally(() => {
    console.log = log;
  });
}

/** Starts Next. Its pages are served only to a browser that is signed in, apart from the ones for signing in. */
export async function openPages(runtime: Runtime, httpServer: Server, dev: boolean) {
  // Next and React read these as they load.
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { default: createNext } = await import("next");
  // This module runs from the bundle in dist/.
  const dir = path.dirname(import.meta.dirname);
  const next = createNext({ dev, dir, httpServer });
  await (dev ? next.prepare() : withoutChatter(() => next.prepare()));
  const render = next.getRequestHandler();
  const policyFor = contentPolicies(dir, dev);

  return {
    async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
      const url = new URL(`http://localhost/${request.url?.replace(/^[/\\]+/, "")}`);
      const policy = policyFor(url.pathname);
      request.headers["content-security-policy"] = policy;
      response.setHeader("Content-Security-Policy", policy);
      response.setHeader("X-Content-Type-Options", "nosniff");
      response.setHeader("Referrer-Policy", "same-origin");
      const isOpen = OPEN_PATH.test(url.pathname) || (dev && DEVELOPMENT_PATH.test(url.pathname));
      const status = isOpen ? 200 : await accountStatus(runtime, request);
      if (status === 200) return render(request, response);
      if (status === 401) response.writeHead(307, { Location: signInAddress(url), "Cache-Control": "no-store" }).end();
      else
        response.writeHead(503, { "Retry-After": "1" }).end("Portrait cannot reach its database. Try again shortly.");
    },
    close: () => next.close(),
  };
}

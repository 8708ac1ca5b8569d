import type { IncomingMessage, Server, ServerResponse } from "node:http";
import path from "node:path";
import type { Runtime } from "./runtime";

const OPEN_PATH = /^\/(sign-in|setup|favicon\.ico|(apple-)?icon\.(svg|png))\/?$|^\/_next\/static\//;
const DEVELOPMENT_PATH = /^\/(_next\/|__nextjs)/;

function securityHeaders(dev: boolean) {
  const policy = [
    "default-src 'self'",
    // Next starts each page with inline scripts, and the pages are built ahead of time, so they can carry no nonce.
    `script-src 'self' 'unsafe-inline'${dev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ];
  return new Map([
    ["Content-Security-Policy", policy.join("; ")],
    ["X-Content-Type-Options", "nosniff"],
    ["Referrer-Policy", "same-origin"],
  ]);
}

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

/** Starts Next. Its pages are served only to a browser that is signed in, apart from the ones for signing in. */
export async function openPages(runtime: Runtime, httpServer: Server, dev: boolean) {
  // Next and React read these as they load.
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { default: createNext } = await import("next");
  // This module runs from the bundle in dist/.
  const next = createNext({ dev, dir: path.dirname(import.meta.dirname), httpServer });
  await next.prepare();
  const render = next.getRequestHandler();
  const headers = securityHeaders(dev);

  return {
    async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
      response.setHeaders(headers);
      const url = new URL(`http://localhost/${request.url?.replace(/^[/\\]+/, "")}`);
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

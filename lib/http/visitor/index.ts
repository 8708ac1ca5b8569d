import { createMiddleware } from "hono/factory";
import { InputError } from "@/lib/model/errors";
import { respondToError } from "../errors";
import { type Env, routes } from "../routes";
import { contextJson, contextScript, eventCollector } from "./context";
import { downloadOwnProfile, OWN_PROFILE_PATHS } from "./own-profile";
import { snippet } from "./snippet";
import { serveTracker } from "./tracker";

/** Any site may call these routes, with its visitor's cookie. */
const fromAnySite = createMiddleware<Env>(async (c, next) => {
  const origin = c.req.header("origin");
  c.header("Cache-Control", "no-store");
  c.header("X-Content-Type-Options", "nosniff");
  c.header("Vary", "Origin");
  c.header("Access-Control-Allow-Origin", origin ?? "*");
  if (origin) c.header("Access-Control-Allow-Credentials", "true");
  if (c.req.method !== "OPTIONS") return next();
  c.header("Access-Control-Allow-Methods", "GET, POST, OPTIONS");
  c.header("Access-Control-Allow-Headers", "Accept, Content-Type, X-Requested-With");
  c.header("Access-Control-Max-Age", "86400");
  return c.body(null, 204);
});

const METHODS = ["GET", "POST", "OPTIONS"];
const bothWays = (path: string) => [path, `/cxs${path}`];

/** The routes that need no credentials. */
export const visitor = routes()
  .on(METHODS, bothWays("/context.json"), fromAnySite, contextJson)
  .on(METHODS, bothWays("/context.js"), fromAnySite, contextScript)
  .on(METHODS, bothWays("/eventcollector"), fromAnySite, eventCollector)
  .on(["GET", "OPTIONS"], OWN_PROFILE_PATHS.flatMap(bothWays), fromAnySite, downloadOwnProfile)
  .on("GET", ["/tracker/unomi-web-tracker.js", "/tracker/unomi-web-tracker.min.js"], serveTracker)
  .route("/", snippet)
  .onError((error, c) =>
    error instanceof InputError
      ? c.text(`Request rejected by the server because: ${error.message}`, 400)
      : respondToError(error, c),
  );

/** Whether the server should hand this path straight to the API, past Next. */
export const isVisitorPath = (path: string) =>
  /^(\/cxs)?\/(context\.js(on)?|eventcollector)\/?$|^(\/cxs)?\/client\/|^\/tracker\//.test(path);

import { afterAll, expect, test } from "vitest";
import { createApiKey } from "@/lib/services/accounts/api-keys";
import { isAllowed, ROLES } from "@/lib/services/accounts/permissions";
import { openTestPortrait } from "@/test/portrait";
import { authenticate } from "./access";
import { routes } from "./routes";
import { isVisitorPath } from "./visitor";

const { app, portrait, close } = await openTestPortrait();
afterAll(close);

const OPEN_ROUTES = [
  "GET /api/health",
  "GET /api/setup",
  "POST /api/setup",
  "POST /api/sign-in",
  "POST /api/sign-out",
  ...["join", "forgot-password", "reset-password"].flatMap((path) => [`GET /api/${path}`, `POST /api/${path}`]),
];

const nameOf = ({ method, path }) => `${method} ${path}`;
const isMiddleware = ({ method, path }) => method === "ALL" && path.endsWith("*");
/** Hono wraps the handlers of a group that has its own error handler. */
const permissionOf = ({ handler }) => (handler.__COMPOSED_HANDLER ?? handler).permission;

const guard = app.routes.findIndex(({ handler }) => handler === authenticate);
const openRoutes = app.routes.slice(0, guard).filter((route) => !isMiddleware(route));
/** Each route's first step, which has to be its permission check so that nothing is read or parsed before it. */
const guardedRoutes = app.routes
  .slice(guard)
  .filter((route) => !isMiddleware(route))
  .filter((route, index, all) => all.findIndex((other) => nameOf(other) === nameOf(route)) === index);

/** A parameter becomes the first word of its pattern, as "segment" for :kind{segment|rule}, or else "1". */
const exampleOf = (path: string) => path.replace(/:\w+(?:\{[(?:]*([\w-]+)?.*?\})?\??|\*/g, (_, word) => word ?? "1");

const statusOf = async ({ method, path }, headers = {}) =>
  (await app.request(exampleOf(path), { method: method === "ALL" ? "GET" : method, headers })).status;

test("only the visitor routes, the health check and signing in are open", () => {
  const others = openRoutes.filter(({ path }) => !isVisitorPath(exampleOf(path)));
  expect([...new Set(others.map(nameOf))]).toEqual(OPEN_ROUTES);
});

test("every other route answers 401 without credentials", async () => {
  expect(guardedRoutes.map(nameOf)).toContain("GET /api/account");
  for (const route of guardedRoutes) expect([nameOf(route), await statusOf(route)]).toEqual([nameOf(route), 401]);
});

test("every guarded route begins by checking a permission", () => {
  expect(guardedRoutes.filter((route) => !permissionOf(route)).map(nameOf)).toEqual([]);
});

test.each(ROLES.filter((role) => role !== "administrator"))(
  "a %s gets 403 where the role falls short",
  async (role) => {
    const { key, ...actor } = await createApiKey(portrait, { name: role, role });
    for (const route of guardedRoutes.filter((candidate) => !isAllowed(actor, permissionOf(candidate)))) {
      expect([nameOf(route), await statusOf(route, { Authorization: `Bearer ${key}` })]).toEqual([nameOf(route), 403]);
    }
  },
);

test("a route that replaces or deletes needs more than the right to read", () => {
  const changing = guardedRoutes.filter(({ method }) => ["PUT", "PATCH", "DELETE"].includes(method));
  expect(changing.filter((route) => permissionOf(route).endsWith(":read")).map(nameOf)).toEqual([]);
});

test("a peer key opens no guarded route", async () => {
  const { key } = await createApiKey(portrait, { name: "peer", role: "peer" });
  const headers = { Authorization: `Bearer ${key}`, "X-Unomi-Peer": key };
  for (const route of guardedRoutes)
    expect([nameOf(route), await statusOf(route, headers)]).toEqual([nameOf(route), 401]);
});

test.each(ROLES)("the role %s passes the check of exactly the routes that its permissions name", async (role) => {
  const granted = {
    viewer: /:(own|read)$/,
    marketer: /:(own|read|write|export)$/,
    administrator: /./,
  }[role];
  for (const route of guardedRoutes) {
    // The check alone, as running every route would change things.
    const check = routes()
      .use((c, next) => {
        c.set("actor", { id: role, name: role, role });
        return next();
      })
      .get("/", route.handler, (c) => c.body(null, 418));
    const { status } = await check.request("/");
    expect([nameOf(route), status]).toEqual([nameOf(route), granted.test(permissionOf(route)) ? 418 : 403]);
  }
});

import { properties } from "@/lib/model/json";
import { VERSION } from "@/lib/services/server-info";
import type { Documented } from "../cxs/operation";
import { RESOURCES } from "../cxs/resources";
import { type ApiDocument, describeApi } from "./document";
import { transferRoutes } from "./transfer-routes";
import { visitorRoutes } from "./visitor-routes";

const itself: Documented = {
  method: "get",
  path: "/cxs/openapi.json",
  permission: "definitions:read",
  summary: "Read this reference as OpenAPI 3.1",
  returns: properties,
};

function groups(): Record<string, Documented[]> {
  const mounted = Object.entries(RESOURCES).map(([name, operations]) => [
    name,
    operations.map((operation) => ({ ...operation, path: `/cxs${operation.path}` })),
  ]);
  return {
    Tracking: visitorRoutes,
    ...Object.fromEntries(mounted),
    "Import and export": transferRoutes,
    Reference: [itself],
  };
}

let document: ApiDocument | undefined;

export function apiDocument(): ApiDocument {
  document ??= describeApi(groups(), VERSION);
  return document;
}

import { z } from "zod";
import { scope } from "@/lib/model/definitions";
import { listDefinitions } from "@/lib/services/search/definitions";
import { definitionRoutes, saveFromBody, sentAs } from "./definitions";
import { get, post, READ, WRITE } from "./operation";

const shared = definitionRoutes("/scopes", "scope", "scope");

export const scopes = [
  get("/scopes", { ...READ, summary: "List the registered scopes", returns: z.array(scope) }, ({ portrait }) =>
    listDefinitions(portrait, "scope"),
  ),
  post(
    "/scopes",
    { ...WRITE, summary: "Register a scope", takes: sentAs("scope"), status: 200 },
    saveFromBody("scope"),
  ),
  shared.read,
  shared.delete,
];

import { z } from "zod";
import { parseDefinition, patch } from "@/lib/model/definitions";
import { applyPatch } from "@/lib/services/patches";
import { clusterNode, describeNode, describeServer, serverInfo } from "@/lib/services/server-info";
import { readJson } from "../input";
import { flag, get, post, READ, READ_PEOPLE, WRITE } from "./operation";

export const server = [
  get("/test/ping", { ...READ, summary: "Answer pong", gives: { mediaType: "text/plain" } }, ({ c }) => c.text("pong")),
  get(
    "/cluster",
    { ...READ, summary: "Describe the process that answers", returns: z.array(clusterNode) },
    async ({ portrait, c }) => [await describeNode(portrait, new URL(c.req.url).origin)],
  ),
  get(
    "/privacy/info",
    { ...READ_PEOPLE, summary: "Name the server and the event types it holds", returns: serverInfo },
    ({ portrait, signal }) => describeServer(portrait, signal),
  ),
  get(
    "/privacy/infos",
    { ...READ_PEOPLE, summary: "The same, as a list of one", returns: z.array(serverInfo) },
    async ({ portrait, signal }) => [await describeServer(portrait, signal)],
  ),
  post(
    "/patches/apply",
    {
      ...WRITE,
      summary: "Override, patch or remove a definition or a persona",
      description: "data is the new item for override, and a JSON Patch for patch. Each itemId is applied once.",
      query: z.object({ force: flag("Applies it even if it has been applied before") }),
      takes: { mediaType: "application/json", schema: patch.partial({ metadata: true }) },
    },
    async ({ portrait, query, actor, c }) =>
      applyPatch(portrait, parseDefinition("patch", await readJson(c)), { ...query, author: actor.name }),
  ),
];

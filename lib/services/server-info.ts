import { availableParallelism, loadavg } from "node:os";
import { z } from "zod";
import manifest from "@/package.json";
import { checkHealth } from "./health";
import type { Portrait } from "./portrait";
import { seenEventTypes } from "./search/seen";

export const VERSION = manifest.version;

export const serverInfo = z.object({
  serverIdentifier: z.string(),
  serverVersion: z.string(),
  // Unomi's spelling.
  eventTypes: z.array(z.object({ name: z.string(), occurences: z.int() })),
  capabilities: z.record(z.string(), z.string()),
});

export async function describeServer(portrait: Portrait, signal?: AbortSignal): Promise<z.output<typeof serverInfo>> {
  const eventTypes = (await seenEventTypes(portrait, signal)).map(({ name, count }) => ({ name, occurences: count }));
  return { serverIdentifier: "Portrait", serverVersion: VERSION, eventTypes, capabilities: {} };
}

export const clusterNode = z.object({
  publicHostAddress: z.string(),
  internalHostAddress: z.string(),
  uptime: z.int().describe("Milliseconds"),
  cpuLoad: z.number().describe("Percent of the machine's cores that the process has used since it started"),
  loadAverage: z.array(z.number()),
  master: z.boolean(),
  data: z.boolean(),
});

/** The process that answers. Processes know nothing of each other, and all are equal. */
export async function describeNode(portrait: Portrait, address: string): Promise<z.output<typeof clusterNode>> {
  await checkHealth(portrait);
  const uptime = Math.ceil(process.uptime() * 1000);
  const { user, system } = process.cpuUsage();
  const cpuLoad = (100 * ((user + system) / 1000)) / uptime / availableParallelism();
  const addresses = { publicHostAddress: address, internalHostAddress: address };
  return { ...addresses, uptime, cpuLoad, loadAverage: loadavg(), master: true, data: true };
}

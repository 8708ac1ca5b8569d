import type { InferResponseType } from "hono/client";
import type { api } from "@/components/api/client";
import { formatDuration, plural } from "@/components/ui/format";

export type Status = InferResponseType<typeof api.system.$get>;

export const QUEUE_NAMES: Record<Status["queues"][number]["queue"], string> = {
  rebuilds: "Segment and score rebuilds",
  deliveries: "Webhooks and mail",
  imports: "Imports",
  "bulk-changes": "Bulk changes",
};

const JOB_NAMES: Record<string, string> = {
  membership: "Keep segments and scores current",
  "bulk-changes": "Apply bulk changes",
  sample: "Load or remove the sample shop",
  deliveries: "Send webhooks and mail",
  "delivery-log": "Trim the log of deliveries",
  imports: "Run imports",
  "expire-imports": "Delete old uploads",
  retention: "Delete data past its retention",
  "log-limits": "Trim logs",
};

/** `rule_runs` reads "Rule runs". */
export const inWords = (id: string) => id.replace(/[-_]/g, " ").replace(/^./, (first) => first.toUpperCase());

export const jobName = (name: string) => JOB_NAMES[name] ?? inWords(name);

/** What needs someone's attention, a sentence each. */
export function troublesOf({ clock, queues, jobs, processes, database }: Status): string[] {
  const failed = processes.reduce((sum, { lastMinute }) => sum + lastMinute.failedRequests, 0);
  const versions = [...new Set(processes.map(({ version }) => version))];
  const troubles = [
    clock.isLate && `Segments have not followed the clock for ${formatDuration(clock.lagMs)}.`,
    ...queues.flatMap(({ queue, isLate, lagMs, failing }) => [
      isLate && `${QUEUE_NAMES[queue]} are ${formatDuration(lagMs)} behind.`,
      failing > 0 && `${QUEUE_NAMES[queue]}: ${failing} failed at the last try.`,
    ]),
    ...jobs.map(({ name, lastRun }) => lastRun?.error && `“${jobName(name)}” failed: ${lastRun.error}`),
    failed > 0 && `${plural(failed, "request")} failed on the server in the last minute.`,
    versions.length > 1 && `The processes run different versions: ${versions.join(", ")}.`,
    database.connections > 0.9 * database.maxConnections && "PostgreSQL has almost no connections left.",
  ];
  return troubles.flatMap((trouble) => trouble || []);
}

import type { Job } from "../jobs/job";
import { DELIVERIES_SIGNAL, pruneLog } from "./log";
import { sendDue } from "./queue";

export const deliveryJobs: Job[] = [
  { name: DELIVERIES_SIGNAL, everyMs: 2000, run: sendDue },
  { name: "delivery-log", everyMs: 10 * 60_000, run: (portrait) => pruneLog(portrait) },
];

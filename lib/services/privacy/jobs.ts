import { HOUR } from "@/lib/model/instant";
import type { Job } from "../jobs/job";
import { trimLogs } from "./logs";
import { applyRetention, RETENTION_JOB } from "./retention";

export const privacyJobs: Job[] = [
  { name: RETENTION_JOB, everyMs: HOUR, run: applyRetention },
  { name: "log-limits", everyMs: HOUR, run: trimLogs },
];

import { followPlugins } from "../definitions/workspace";
import { deliveryJobs } from "../deliveries/jobs";
import { bulkChangesJob } from "../editing/bulk";
import { importJobs } from "../imports/jobs";
import { membershipJob } from "../membership/job";
import type { Portrait } from "../portrait";
import { privacyJobs } from "../privacy/jobs";
import { sampleJob } from "../sample/sample";
import { startHeartbeat } from "../system/processes";
import { type Job, startJob } from "./job";

const JOBS: Job[] = [membershipJob, bulkChangesJob, sampleJob, ...deliveryJobs, ...importJobs, ...privacyJobs];

/** Returns the function that stops them. */
export function startJobs(portrait: Portrait): () => Promise<void> {
  portrait.keepRunning(followPlugins(portrait).then(() => portrait.signals.send(membershipJob.name)));
  const stops = [...JOBS.map((job) => startJob(portrait, job)), startHeartbeat(portrait)];
  return async () => {
    await Promise.all(stops.map((stop) => stop()));
  };
}

import { deliveryJobs } from "../deliveries/jobs";
import { importJobs } from "../imports/jobs";
import type { Portrait } from "../portrait";
import { privacyJobs } from "../privacy/jobs";
import { type Job, startJob } from "./job";

const JOBS: Job[] = [...deliveryJobs, ...importJobs, ...privacyJobs];

/** Returns the function that stops them. */
export function startJobs(portrait: Portrait): () => Promise<void> {
  const stops = JOBS.map((job) => startJob(portrait, job));
  return async () => {
    await Promise.all(stops.map((stop) => stop()));
  };
}

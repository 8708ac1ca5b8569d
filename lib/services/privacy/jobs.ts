import type { Job } from "../jobs/job";

export const privacyJobs: Job[] = [];

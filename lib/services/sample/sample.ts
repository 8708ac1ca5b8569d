import { z } from "zod";
import { readSample, type SampleRow } from "@/lib/db/sample";
import { ConflictError } from "@/lib/model/errors";
import type { Job } from "../jobs/job";
import type { Portrait } from "../portrait";
import { sampleDefinitions } from "./definitions";
import { continueLoading } from "./load";
import { claim } from "./ownership";
import { continueRemoving } from "./remove";

export const sampleOptions = z.object({ customers: z.int().min(1).max(20_000).default(2000) });

export interface SampleStatus {
  status: SampleRow["status"] | "absent";
  customers: number;
  /** How many of the customers are in the store. */
  stored: number;
}

export const sampleJob: Job = {
  name: "sample",
  everyMs: 30_000,
  async run(portrait, stopping) {
    while (!stopping.aborted) {
      const sample = await readSample(portrait.db);
      if (!sample || sample.status === "ready") return;
      await (sample.status === "loading" ? continueLoading : continueRemoving)(portrait, sample);
    }
  },
};

export async function sampleStatus({ db }: Portrait): Promise<SampleStatus> {
  const sample = await readSample(db);
  return { status: sample?.status ?? "absent", customers: sample?.customers ?? 0, stored: sample?.done ?? 0 };
}

/** Starts loading the sample shop in the background. Asking again changes nothing. */
export async function loadSample(portrait: Portrait, { customers }: z.output<typeof sampleOptions>) {
  const now = portrait.clock.now();
  const definitions = claim(sampleDefinitions(now), await portrait.catalog.latest()).map((ref) => ({ ...ref }));
  await portrait.db.prisma.sampleShop.createMany({
    data: { status: "loading", customers, startedAt: new Date(now), definitions },
    skipDuplicates: true,
  });
  const sample = await sampleStatus(portrait);
  if (sample.status === "removing") throw new ConflictError("The sample shop is being removed; try again in a moment");
  await portrait.signals.send(sampleJob.name);
  return sample;
}

/** Starts removing it, also while it is still loading. */
export async function removeSample(portrait: Portrait): Promise<SampleStatus> {
  await portrait.db.prisma.sampleShop.updateMany({ data: { status: "removing" } });
  await portrait.signals.send(sampleJob.name);
  return sampleStatus(portrait);
}

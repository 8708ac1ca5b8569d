import { v7 as uuid } from "uuid";
import { z } from "zod";
import { countPeople, peopleIdsAfter } from "@/lib/db/browse/people";
import type { BulkChange } from "@/lib/db/generated/client";
import { InputError, parseInput } from "@/lib/model/errors";
import type { Actor } from "../accounts/permissions";
import { peopleFilter, toPeopleFilter } from "../browse/people";
import type { Job } from "../jobs/job";
import type { Portrait } from "../portrait";
import { changePeople, checkChange, peopleChange } from "./change";

const PEOPLE_A_STEP = 500;

export const bulkRequest = z.strictObject({ filter: peopleFilter, change: peopleChange });

const toJson = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Queues a change to everyone who matches a filter. */
export async function startBulkChange(
  portrait: Portrait,
  { filter, change }: z.output<typeof bulkRequest>,
  actor: Actor,
) {
  const { db, clock, signals } = portrait;
  await checkChange(portrait, change);
  const total = await countPeople(db.bounded(), await toPeopleFilter(portrait, filter));
  const id = uuid();
  await db.prisma.bulkChange.create({
    data: {
      id,
      filter: toJson(filter),
      change: toJson(change),
      author: actor.name,
      total,
      createdAt: new Date(clock.now()),
    },
  });
  await signals.send(bulkChangesJob.name);
  return { id, total };
}

/** Those under way and those that failed. */
export async function listBulkChanges({ db }: Portrait) {
  const rows = await db.prisma.bulkChange.findMany({ orderBy: { id: "asc" } });
  return rows.map(({ id, change, done, total, error }) => ({
    id,
    change: peopleChange.parse(change),
    done,
    total,
    error,
  }));
}

/** The people changed so far stay changed. */
export async function stopBulkChange({ db }: Portrait, id: string): Promise<void> {
  await db.prisma.bulkChange.deleteMany({ where: { id } });
}

/** Every change can be applied twice, so a step that a crash cut short is simply done again. */
async function advance(portrait: Portrait, bulk: BulkChange): Promise<void> {
  const { db } = portrait;
  const { filter, change } = parseInput(bulkRequest, { filter: bulk.filter, change: bulk.change });
  const ids = await peopleIdsAfter(db, await toPeopleFilter(portrait, filter), bulk.cursor, PEOPLE_A_STEP);
  await changePeople(portrait, { ids, change }, { name: bulk.author });
  if (ids.length < PEOPLE_A_STEP) return stopBulkChange(portrait, bulk.id);
  await db.prisma.bulkChange.updateMany({
    where: { id: bulk.id },
    data: { cursor: ids.at(-1), done: { increment: ids.length } },
  });
}

export const bulkChangesJob: Job = {
  name: "bulk-changes",
  everyMs: 30_000,
  async run(portrait, stopping) {
    const { bulkChange } = portrait.db.prisma;
    while (!stopping.aborted) {
      const bulk = await bulkChange.findFirst({ where: { error: null }, orderBy: { id: "asc" } });
      if (!bulk) return;
      try {
        await advance(portrait, bulk);
      } catch (error) {
        // Anything else, such as a lost connection, may pass, and the job is run again.
        if (!(error instanceof InputError)) throw error;
        await bulkChange.updateMany({ where: { id: bulk.id }, data: { error: error.message } });
      }
    }
  },
};

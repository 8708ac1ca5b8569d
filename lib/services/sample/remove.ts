import { emptyList } from "@/lib/db/people/lists";
import { deletePeople } from "@/lib/db/privacy/erase";
import { deleteTraces, readInventedPeople, type SampleRow } from "@/lib/db/sample";
import { changeWorkspace } from "../definitions/change";
import type { Portrait } from "../portrait";
import { refOf, removable, ruleIdsOf } from "./ownership";
import { deleteSamplePersonas } from "./personas";
import { INVENTED_PREFIX } from "./shop";

const BATCH_SIZE = 500;

async function deleteDefinitions(portrait: Portrait, sample: SampleRow): Promise<void> {
  const { db } = portrait;
  const catalog = await portrait.catalog.latest();
  const refs = removable(sample.definitions, catalog).map(refOf);
  for (const { kind, id } of refs) if (kind === "userList") await emptyList(db, id);
  await portrait.ruleCounter.flush();
  await deleteTraces(db, refs, ruleIdsOf(catalog, refs));
  await changeWorkspace(portrait, (current) => ({ deleted: removable(refs, current) }));
}

/** Takes the removal one step further. Each step can be repeated after a crash. */
export async function continueRemoving(portrait: Portrait, sample: SampleRow): Promise<void> {
  const { db } = portrait;
  const people = await readInventedPeople(db, INVENTED_PREFIX, BATCH_SIZE);
  if (people.length > 0) {
    await db.transaction((transaction) => deletePeople(transaction, people));
    await db.prisma.sampleShop.updateMany({ data: { done: Math.max(sample.done - people.length, 0) } });
    return;
  }
  await deleteSamplePersonas(portrait);
  await deleteDefinitions(portrait, sample);
  await db.prisma.sampleShop.deleteMany();
}

import { setImmediate as letOthersRun } from "node:timers/promises";
import { analysePeople, backdate, countRuns, type SampleRow } from "@/lib/db/sample";
import { commitDrafts } from "@/lib/db/writes/commit";
import { Catalog } from "@/lib/engine/catalog/catalog";
import type { Definition } from "@/lib/model/definitions";
import { saveDefinitions } from "../definitions/save";
import type { Portrait } from "../portrait";
import { sampleDefinitions } from "./definitions";
import { isAmong, ruleIdsOf } from "./ownership";
import { saveSamplePersonas } from "./personas";
import { replay } from "./replay";
import { storyOf } from "./story";

const BATCH_SIZE = 100;
export const AUTHOR = "Sample shop";

/** The invented past must not set off the user's own rules, which may send mail. Their segments and scores do apply. */
function withoutOwnRules({ source }: Catalog, sample: SampleRow): Catalog {
  const acts = ({ itemType }: Definition) => itemType === "rule" || itemType === "goal" || itemType === "campaign";
  const stored = source.stored.filter((definition) => !acts(definition) || isAmong(sample.definitions, definition));
  return new Catalog({ ...source, stored });
}

async function saveMissingDefinitions(portrait: Portrait, sample: SampleRow): Promise<void> {
  const catalog = await portrait.catalog.latest();
  const missing = sampleDefinitions(sample.startedAt.getTime()).filter(
    (definition) => isAmong(sample.definitions, definition) && !catalog.get(definition.itemType, definition.itemId),
  );
  if (missing.length > 0) await saveDefinitions(portrait, missing, { author: AUTHOR });
  await saveSamplePersonas(portrait);
}

/** False if the definitions changed meanwhile, and nothing was stored. */
async function storeCustomers(portrait: Portrait, sample: SampleRow, through: number): Promise<boolean> {
  const { db, clock, ruleCounter } = portrait;
  const { catalog: whole, epoch } = await portrait.catalog.snapshot();
  const catalog = withoutOwnRules(whole, sample);
  const lives = [];
  for (let number = sample.done + 1; number <= through; number++) {
    lives.push(replay(storyOf(number, sample.startedAt.getTime()), catalog, clock.now()));
    await letOthersRun();
  }

  // Ids follow from the customers' numbers, so those who were stored just before a crash conflict, and are left out.
  for (let unstored = lives; unstored.length > 0; ) {
    const drafts = unstored.flatMap(({ earlier, latest }) => [...earlier, latest]);
    const commit = await commitDrafts(db, drafts, epoch);
    if (commit.outcome === "stale") return false;
    unstored = commit.outcome === "conflict" ? unstored.filter(({ latest }) => !commit.losers.includes(latest)) : [];
  }
  await backdate(
    db,
    lives.flatMap(({ latest }) => [...latest.people.keys()]),
  );

  const ruleIds = ruleIdsOf(catalog, sample.definitions);
  for (const { latest } of lives) {
    const timed = [...latest.figures].filter(([ruleId]) => ruleIds.includes(ruleId));
    ruleCounter.add(new Map(timed.map(([ruleId, figures]) => [ruleId, { ...figures, executions: 0, failures: 0 }])));
  }
  return true;
}

/** Takes the loading one step further. Each step can be repeated after a crash. */
export async function continueLoading(portrait: Portrait, sample: SampleRow): Promise<void> {
  const { db } = portrait;
  const record = (data: { done?: number; status?: "ready" }) =>
    db.prisma.sampleShop.updateMany({ where: { status: "loading" }, data });

  if (sample.done === 0) await saveMissingDefinitions(portrait, sample);
  if (sample.done < sample.customers) {
    const done = Math.min(sample.done + BATCH_SIZE, sample.customers);
    if (await storeCustomers(portrait, sample, done)) await record({ done });
    return;
  }
  await analysePeople(db);
  await portrait.ruleCounter.flush();
  await countRuns(db, ruleIdsOf(await portrait.catalog.latest(), sample.definitions));
  await record({ status: "ready" });
}
